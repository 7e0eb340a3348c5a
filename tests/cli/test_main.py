import importlib
import io
import re
import shutil

import pandas as pd
import pytest

from epibook import resources
from epibook.data import catalogue


def test_help_imports_no_heavy_library(command):
    done = command("--help", PYTHONPROFILEIMPORTTIME=1)
    assert "claims" in done.stdout
    assert "argparse" in done.stderr
    assert not any(f" {name}\n" in done.stderr for name in ("numpy", "pandas", "sphinx", "rich"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("run excess --country Polnad", "Did you mean Poland"),
        ("build --countries UKR,Itly", "Did you mean Italy"),
        ("run exces --country POL", "Choose from: excess"),
        (
            "run excess --country POL --set strat=2020",
            "Valid settings: start, end, reference_start",
        ),
        ("run excess --country POL --set reference_start=soon", "not a whole number"),
        ("run excess --country POL --set end", "Write --set end=VALUE"),
        ("run excess --country POL --data-dir nowhere", "nowhere does not exist"),
        ("run excess --country POL --offline", "world_mortality.csv is not on this computer"),
    ],
)
def test_bad_input_exits_2_with_the_remedy(cli, tmp_path, arguments, message):
    code, _, errors = cli(*arguments.split(), "--out", tmp_path / "out")
    assert (code, message in errors) == (2, True), errors
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    "arguments", ["build --out {}", "run waves --country ITA --out {}", "claims", "data"]
)
def test_a_damaged_file_stops_every_command(cli, tmp_path, arguments):
    damaged = tmp_path / catalogue.source("jhu_deaths").file
    damaged.parent.mkdir(parents=True)
    damaged.write_text("Province/State,Country/Region\n")
    code, _, errors = cli(*arguments.format(tmp_path / "out").split(), "--data-dir", tmp_path)
    assert (code, f"{damaged} is damaged" in errors) == (2, True), errors


def test_a_users_own_book_pdf_stops_a_build_before_it_starts(cli, tmp_path):
    (tmp_path / "book.pdf").write_text("mine")
    code, _, errors = cli("build", "--out", tmp_path)
    assert (code, "book.pdf is not epibook's" in errors) == (2, True)
    assert [path.name for path in tmp_path.iterdir()] == ["book.pdf"]


def test_claims_as_csv(cli):
    code, printed, errors = cli("claims", "--format", "csv")
    assert code == 0
    assert printed.startswith("id,paper,printed,computed,tolerance,verdict,role,table\n")
    row = pd.read_csv(io.StringIO(printed), index_col="id").loc["excess-balance"]
    assert row["computed"] == pytest.approx(182.8075, abs=1e-4)
    assert "stored from a full build" in errors


def test_data_lists_each_sources_state(cli, mirror, tmp_path):
    file = catalogue.source("world_mortality").file
    (tmp_path / file).parent.mkdir()
    shutil.copy(mirror / file, tmp_path / file)
    code, printed, _ = cli("data", "--data-dir", tmp_path)
    states = dict(line.split()[:2] for line in printed.splitlines() if ".csv" in line)
    assert (code, states["world_mortality"], states["jhu_deaths"]) == (0, "mirror", "missing")


def test_the_names_that_the_manual_calls_stable_exist():
    manual = (resources.ROOT / "docs/commands.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(epibook\.[\w.]+)` \| (.*) \|$", manual, re.MULTILINE)
    names = [(module, name) for module, row in rows for name in re.findall(r"`(\w+)`", row)]
    assert len(names) >= 12
    for module, name in names:
        assert callable(getattr(importlib.import_module(module), name))
