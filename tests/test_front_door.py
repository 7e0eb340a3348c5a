"""What a modeller meets first: the README's lines, and an API that leaves the typesetting unloaded."""

import re
import subprocess
import sys
from pathlib import Path

FITS = """
import sys, epibook as eb
cholera = eb.load("GBR", "deaths", source="cholera")
eb.waves.fit(cholera).summary()
eb.waves.forecast(cholera, as_of="1849-09-20", until="1849-11-30").to_frame()
deaths = eb.load("Denmark", "all_cause_deaths", source="momo")
eb.score(eb.forecast(deaths, as_of="2008-01-07"), deaths).summary()
eb.excess.estimate(deaths, "2008-01-01", "2008-06-30").summary()
eb.travellers.fit, eb.rotavirus.impact, eb.projections.fit
print({"altair", "sphinx", "papermill", "typst"} & set(sys.modules))
"""


def run(code, folder, monkeypatch):
    monkeypatch.delenv("EPIBOOK_DATA", raising=False)
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return done.stdout


def test_the_readme_opens_with_python_that_needs_no_download(tmp_path, monkeypatch):
    readme = (Path(__file__).parents[1] / "README.md").read_text(encoding="utf-8")
    assert "'excess'" in run(
        re.search("```python\n(.*?)```", readme, re.S)[1], tmp_path, monkeypatch
    )
    assert "vega" in (tmp_path / "maria.html").read_text(encoding="utf-8")


def test_fitting_and_forecasting_load_nothing_that_draws_or_typesets(tmp_path, monkeypatch):
    assert run(FITS, tmp_path, monkeypatch) == "set()\n"
