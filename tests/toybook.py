"""A small chapter, added to a copy of the project as an author would add it."""

import functools
import io
import os
import signal
import subprocess
import sys
import time

import forked
from pypdf import PdfReader

HEADER = """# ---
# jupyter:
#   epibook: {title: Toys}
#   kernelspec: {display_name: Python 3, language: python, name: python3}
# ---
"""
NAME = "<b>*x*</b> #panic() $a$ {{ b }} `c` \\\\"
COUNTRY = f"""{HEADER}
# %% tags=["parameters"]
country = "UKR"

# %% [markdown]
# # Toys in {{glue:text}}`name`
#
# See {{numref}}`dots`, {{numref}}`rows`, {{cite:t}}`ivanov2022` and {{glue:text}}`odd`.

# %% tags=["hide-input"]
import altair as alt
import pandas as pd
from epibook.series import places
from epibook.errors import UnsupportedError
from epibook.figures import glue, show, table

if country == "SMR":
    raise UnsupportedError("Too small for *toys*.")
rate = 1 / (country != "MCO")
odd = "{NAME}"
glue(name=places.find(country).name, odd=odd)
rows = pd.DataFrame({{"name": [odd, "</script>"], "value": [1, 2]}})
show(alt.Chart(rows).mark_point().encode(x="value:Q", y="name:N"), "dots", odd)
table(rows, "rows", "Two rows.")
"""
MODEL = f"""{HEADER}
# %% [markdown]
# # The toy model
#
# $$
# y = 2 x
# $$ (toy)
#
# Equation {{eq}}`toy` leads to {{doc}}`a country <country>`.

# %%
print(6 * 7)
"""
TOC = """format: jb-book
root: book/toys/front
parts:
  - caption: Toys
    numbered: true
    chapters:
      - file: book/toys/model
      - file: book/toys/country
      - file: book/toys/references
"""


def add(root, **pages):
    """Make the copy a book of the toy pages, with these in place of the usual ones."""
    (root / "book/toys").mkdir()
    for claims in root.glob("data/*/claims.yml"):
        claims.unlink()
    usual = {"front.md": "# Front\n", "model.py": MODEL, "country.py": COUNTRY}
    usual["references.md"] = "# References\n```{bibliography}\n```\n"
    for name, text in (usual | {f"{name}.py": text for name, text in pages.items()}).items():
        (root / "book/toys" / name).write_text(text)
    (root / "_toc.yml").write_text(TOC)
    return root


def start(root, *arguments, module="epibook", **environment):
    """Start a command on the copy, with a cache of its own."""
    variables = {"PYTHONPATH": root / "src", "EPIBOOK_CACHE": root / "cache"} | environment
    return subprocess.Popen(
        [sys.executable, "-m", module, *map(str, arguments)],
        cwd=root,
        env=os.environ | {name: str(value) for name, value in variables.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        # Tests that run in a shell's background would hand down an ignored Ctrl-C.
        preexec_fn=None if sys.platform == "win32" else _heed_interrupts,
    )


def _heed_interrupts():
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def finish(process, code=0):
    """What a command said, once it has ended with that exit code."""
    said = process.communicate(timeout=300)[0]
    assert (process.returncode, "Traceback" in said) == (code, False), said
    return said


def build(root, *options, code=0, **environment):
    variables = {"EPIBOOK_CACHE": root / "cache"} | environment
    done = forked.run(root, "build", "--strict", "--jobs", 1, *options, **variables)
    assert (done.returncode, "Traceback" in done.stderr) == (code, False), done.stderr
    return done.stderr


def book(out):
    """All that a reader gets: each file of the site, and the PDF's text."""
    files = (path for path in (out / "html").rglob("*") if path.is_file())
    return {p.relative_to(out).as_posix(): p.read_bytes() for p in files} | {"pdf": pdf_text(out)}


def pdf_text(out):
    return " ".join(pdf_pages(out))


def pdf_pages(out):
    return _pages((out / "book.pdf").read_bytes())


@functools.lru_cache(2)
def _pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def differences(one, other):
    return sorted(name for name in one | other if one.get(name) != other.get(name))


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found
