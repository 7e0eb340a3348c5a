"""What an installed epibook offers: its flags, the shape of its outputs, and its summaries.

Run with a release on the path, this records that release in a folder named after it:

    PYTHONPATH=RELEASE/src EPIBOOK_DATA=MIRROR python tests/release/offered.py tests/release/COMMIT
"""

import ast
import csv
import importlib
import json
import re
import shlex
import subprocess
import sys
import tempfile
import types
import zipfile
from pathlib import Path

import python_calamine

WORKBOOK = Path(__file__).parents[2] / "data/examples/simulated-regions.xlsx"
COMMANDS = "build run report forecast backtest read notebooks claims data cache"
CHAPTERS = "waves excess travellers rotavirus projections"

DOCUMENTED = {
    "epibook.exercises": ["answer", "check"],
    "epibook.figures": ["export", "glue", "notice", "record", "show", "table"],
    "epibook.figures.sliders": ["Slider"],
    "epibook.errors": ["EpibookError", "InputError", "UnsupportedError"],
}

RUNS = {
    "waves-finished": "run waves --country UKR --out out",
    "waves-forecast": "run waves --country ITA --set start=2020-02-21 --set as_of=2020-04-05 --set until=2020-06-18 --out out",
    "waves-workbook": "run waves --input WORKBOOK --set series=admissions --out out",
    "excess-monthly": "run excess --country UKR --out out",
    "excess-latest": "run excess --country POL --set end=latest --out out",
    "excess-daily": "run excess --country PRI --set source=maria --set start=2017-09-20 --set end=2017-12-31 --out out",
    "excess-workbook": "run excess --input WORKBOOK --out out",
    "travellers": "run travellers --country Thailand --set source_population=19000000 --out out",
    "rotavirus": "run rotavirus --country UKR --set draws=100 --out out",
    "projections-2020": "run projections --country ITA --set icu_capacity=2000 --out out",
    "projections-2021": "run projections --country POL --set as_of=2021-10-18 --out out",
    "report-workbook": "report --input WORKBOOK --out out",
    "forecast": "forecast --countries POL --as-of 2021-10-18 --target deaths --jobs 1 --out out/forecast.csv",
    "backtest": "backtest --countries POL --start 2021-10-04 --end 2021-10-18 --jobs 1 --out out/scores.csv",
}


def epibook(*arguments, cwd=None):
    command = [sys.executable, "-m", "epibook", *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def flags(command):
    usage = epibook(command, "--help").partition("\n\n")[0]
    return sorted(set(re.findall(r"--[a-z-]+", usage)))


def settings(chapter):
    """The names that `--set` takes: those in the country page's parameters cell."""
    root = importlib.import_module("epibook.resources").ROOT
    page = (root / "book" / chapter / "country.py").read_text(encoding="utf-8")
    cell = page.partition('tags=["parameters"]')[2].partition("# %%")[0]
    return {line.targets[0].id: ast.literal_eval(line.value) for line in ast.parse(cell).body}


def run(words, folder):
    """Each output file's columns, keys or sheets, and the run's headline numbers."""
    epibook(*(WORKBOOK if word == "WORKBOOK" else word for word in shlex.split(words)), cwd=folder)
    out = Path(folder, "out")
    files = {path.name: _fields(path) for path in sorted(out.iterdir())}
    if "summary.json" in files:
        return {"files": files, "summary": json.loads((out / "summary.json").read_bytes())}
    rows = list(csv.DictReader(next(out.glob("*.csv")).read_text(encoding="utf-8").splitlines()))
    columns = {"value", "median", "lo", "hi", "wis"} & set(rows[0])
    sums = {f"sum of {name}": sum(float(row[name]) for row in rows) for name in sorted(columns)}
    return {"files": files, "summary": {"rows": len(rows), **sums}}


def _fields(path):
    if path.suffix == ".csv":
        return next(csv.reader(path.read_text(encoding="utf-8").splitlines()))
    if path.suffix == ".json":
        return list(json.loads(path.read_bytes()))
    if path.suffix == ".xlsx":
        return python_calamine.CalamineWorkbook.from_path(path).sheet_names
    return []


def imported(source):
    """Each (module, name) of epibook that code imports, or takes from an imported module."""
    tree, modules = ast.parse(source), {}
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom) and node.module.startswith("epibook"):
            for alias in node.names:
                yield node.module, alias.name
                if isinstance(found := resolve(node.module, alias.name), types.ModuleType):
                    modules[alias.asname or alias.name] = found
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            module = modules.get(node.value.id)
            if module and hasattr(module, node.attr):
                yield module.__name__, node.attr


def resolve(module, name):
    """What `from module import name` gives."""
    return getattr(__import__(module, fromlist=[name]), name)


def record(folder):
    names = {module: set(some) for module, some in DOCUMENTED.items()}
    folder.mkdir(exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as scratch,
        zipfile.ZipFile(folder / "notebooks.zip", "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        epibook("notebooks", scratch)
        for path in sorted(Path(scratch).glob("*/*.py")):
            archive.write(path, path.relative_to(scratch))
            for module, name in imported(path.read_text(encoding="utf-8")):
                names.setdefault(module, set()).add(name)
    interface = {
        "flags": {command: flags(command) for command in COMMANDS.split()},
        "settings": {chapter: settings(chapter) for chapter in CHAPTERS.split()},
        "printed": {
            "read": epibook("read", WORKBOOK).partition("\n")[0],
            "claims": epibook("claims", "--format", "csv").partition("\n")[0],
        },
        "names": {module: sorted(some) for module, some in sorted(names.items())},
    }
    (folder / "interface.json").write_text(json.dumps(interface, indent=1) + "\n")
    runs = {}
    for name, words in RUNS.items():
        with tempfile.TemporaryDirectory() as scratch:
            runs[name] = {"command": words, **run(words, scratch)}
    (folder / "runs.json").write_text(json.dumps(runs, indent=1) + "\n")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
