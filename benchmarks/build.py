"""How fast the book builds. Each flag chooses a measurement, and with none they all run.

Every cold build starts with an empty cache. numba's compiled kernels, which stay beside the source
after their first use, are copied with it.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import jupytext
import measure
import nbformat
import yaml

from epibook.data import jhu, mortality
from epibook.publish import pages, plan, render, stage
from epibook.resources import ROOT
from epibook.series import places

CHAPTERS = ("excess", "waves")
SAMPLE = ("UKR", "ITA", "AUS", "POL", "BRA", "JPN")
PROSE = "book/excess/model.py"

Figures = dict[str, object]


class Project:
    """A copy of the checkout, with a cache of its own."""

    def __init__(self, folder: Path) -> None:
        self.root = folder
        for name in ("src", "book", "data"):
            shutil.copytree(ROOT / name, folder / name)
        for name in ("_config.yml", "_toc.yml"):
            shutil.copy(ROOT / name, folder)

    def build(self, *options: str, cold: bool = False, shared: bool = False) -> tuple[float, float]:
        """Seconds, and peak GB."""
        for name in ("cache", "_build") if cold else ():
            shutil.rmtree(self.root / name, ignore_errors=True)
        paths = {"PYTHONPATH": str(self.root / "src"), "EPIBOOK_CACHE": str(self.root / "cache")}
        found = measure.command(
            "build",
            "--offline",
            *options,
            failures=cold,
            shared=shared,
            cwd=self.root,
            env=os.environ | paths,
        )
        if self.record["edition"] != "full":
            raise SystemExit("Set EPIBOOK_DATA to a mirror: that was only the starter edition.")
        return found

    @property
    def record(self) -> dict:
        return json.loads((self.root / "_build/build.json").read_text())

    def megabytes(self, name: str) -> float:
        path = self.root / "_build" / name
        return sum(p.stat().st_size for p in [path, *path.rglob("*")] if p.is_file()) / 1e6


def baseline(folder: Path) -> float:
    """Pages a second, by the papermill command page after page, and then ``jupyter-book build``.

    Only those two commands are timed, and not the staging that lets Jupyter Book read our outputs.
    """
    scripts, seconds = Path(sys.executable).parent, 0.0
    path = f"{scripts}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "EPIBOOK_CACHE": str(folder / "cache")}

    def timed(*line: object) -> float:
        start = time.perf_counter()
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        subprocess.run(list(map(str, line)), cwd=folder, env=environment, check=True, **quiet)
        return time.perf_counter() - start

    staged, names = folder / "staged", []
    for chapter in CHAPTERS:
        page = pages.country_page(chapter)
        page.notebook.metadata.pop("jupytext")
        jupytext.write(page.notebook, folder / "page.ipynb")
        for code in SAMPLE:
            shutil.rmtree(folder / "cache", ignore_errors=True)  # Plain papermill keeps nothing.
            seconds += timed(
                scripts / "papermill", "page.ipynb", "done.ipynb", "-p", "country", code
            )
            job = plan.Job(page, places.find(code))
            stage.write_page(job, nbformat.read(folder / "done.ipynb", 4), staged)
            names.append(job.name)
    (staged / "index.md").write_text("# Countries\n")
    toc = {"format": "jb-book", "root": "index", "chapters": [{"file": name} for name in names]}
    render.prepare(staged, toc)
    typesetting = timed(scripts / "jupyter-book", "build", staged)
    print(f"Baseline: papermill {seconds:.1f} s, Jupyter Book {typesetting:.1f} s", file=sys.stderr)
    return len(names) / (seconds + typesetting)


def speedup(folder: Path) -> Figures:
    """The two chapters' pages for every country that has both kinds of data, with HTML and PDF."""
    project = Project(folder / "project")
    toc, listed = plan.contents()
    timed = {f"{chapter}/country" for chapter in CHAPTERS} | {"guide/references"}
    for page in listed.values():  # The rest stay as titles, for the links to lead to.
        if page.name not in timed:
            path = project.root / page.path.relative_to(ROOT)
            path.unlink()
            path.with_suffix(".md").write_text(f"# {page.name}\n")
    toc["parts"] = [part for part in toc["parts"] if part["caption"] != "Countries"]
    (project.root / "_toc.yml").write_text(yaml.safe_dump(toc))
    codes = sorted(set(jhu.countries()) & set(mortality.countries()))
    seconds, _ = project.build("--countries", ",".join(codes), cold=True)
    record = project.record
    # A page that only says why it has no result is quick, so it is timed but not counted.
    count = len(CHAPTERS) * len(codes) - len(record["no_result"]) - len(record["failed"])
    ours, theirs = count / seconds, baseline(folder)
    rates = {"pages_per_second": ours, "baseline_pages_per_second": theirs}
    return {"speedup": ours / theirs, "pages": count, **rates}


def default(folder: Path) -> Figures:
    """The default book: cold, again with nothing changed, and after a change of prose."""
    project = Project(folder)
    cold, peak = project.build(cold=True, shared=sys.platform == "linux")
    unchanged = sorted(project.build()[0] for _ in range(3))[1]
    with (folder / PROSE).open("a", encoding="utf-8") as page:
        page.write("\n# %% [markdown]\n# One more sentence.\n")
    prose, _ = project.build()
    if "One more sentence." not in (folder / "_build/html/excess/model.html").read_text("utf-8"):
        raise SystemExit("The changed prose is not in the book.")
    return {
        "cold_seconds": cold,
        "cold_peak_gb": peak,
        "unchanged_seconds": unchanged,
        "prose_seconds": prose,
    }


def countries(folder: Path, count: int | None) -> Figures:
    """The whole book, cold, for countries spread evenly through the list, or for all."""
    project, every = Project(folder), sorted({*jhu.countries(), *mortality.countries()})
    chosen = count and ",".join(every[i * len(every) // count] for i in range(count))
    seconds, peak = project.build("--countries", chosen or "all", cold=True)
    found = {"seconds": seconds, "peak_gb": peak}
    found |= {
        key: len(project.record[key]) for key in ("countries", "pages", "no_result", "failed")
    }
    sizes = {"html": "html", "pdf": "book.pdf", "search": "html/searchindex.js"}
    found |= {f"{key}_mb": project.megabytes(name) for key, name in sizes.items()}
    return {f"{'all' if count is None else f'of_{count}'}_{k}": v for k, v in found.items()}


def usage(folder: Path) -> Figures:
    """``epibook --help``."""
    line = [Path(sys.executable).with_name("epibook"), "--help"]
    return {"help_seconds": measure.median_seconds(lambda: subprocess.check_output(line), 11)}


def main() -> None:
    rows = {
        "speedup": (speedup, "country pages, against plain papermill and Jupyter Book"),
        "default": (default, "the default book: cold, unchanged, and after a change of prose"),
        "twenty": (lambda folder: countries(folder, 20), "the book for 20 countries, cold"),
        "sixty": (lambda folder: countries(folder, 60), "the book for 60 countries, cold"),
        "all": (lambda folder: countries(folder, None), "the book for all countries, cold"),
        "usage": (usage, "epibook --help"),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    for name, (_, summary) in rows.items():
        parser.add_argument(f"--{name}", action="store_true", help=summary)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="build in this new folder")
    options, results = parser.parse_args(), {}
    for name in [name for name in rows if getattr(options, name)] or rows:
        with tempfile.TemporaryDirectory() as scratch:
            (folder := (options.keep or Path(scratch)).resolve() / name).mkdir(parents=True)
            results |= rows[name][0](folder)
        print(json.dumps(results), flush=True)


if __name__ == "__main__":
    main()
