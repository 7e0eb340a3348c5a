"""`epibook read` on 100,000 and on a million rows, as CSV and as a workbook, and its refusals.

Each file is read and printed by a fresh process, whose time includes Python's start.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

from epibook.reader import sheets

DAYS = 2000
READ = """
import sys
from epibook.reader import Options
from epibook.errors import InputError
from epibook.cli.read import print_reading
try:
    print_reading(sys.argv[1:], Options())
except InputError as error:
    sys.exit(2 if "limit" in str(error) else 1)
finally:
    with open("/proc/self/status") as status:
        print(*(line.split()[1] for line in status if "VmHWM" in line), file=sys.stderr)
"""


def table(rows: int) -> pd.DataFrame:
    """Daily counts for many districts, newest first, as a Ukrainian spreadsheet saves them."""
    days = pd.date_range("2020-03-01", periods=DAYS)[::-1]
    names = [f"Район {n}" for n in range(rows // DAYS)]
    counts = np.random.default_rng(0).lognormal(6, 1.5, rows).astype(int)
    return pd.DataFrame({"Дата": days.repeat(len(names)), "Район": names * DAYS, "Випадки": counts})


def write_csv(frame: pd.DataFrame, path: Path) -> None:
    spaced = frame["Випадки"].map(lambda count: f"{count:,}".replace(",", " "))
    frame.assign(Випадки=spaced).to_csv(
        path, sep=";", index=False, date_format="%d.%m.%Y", encoding="cp1251"
    )


def write_xlsx(frame: pd.DataFrame, path: Path) -> None:
    """openpyxl writes the header. It would take minutes over the rows, so they go in as XML."""
    book = openpyxl.Workbook()
    book.active.append(list(frame))
    book.active.append([frame.iat[0, 0].date()])
    book.save(model := path.with_name("model.xlsx"))
    serials = (frame["Дата"] - pd.Timestamp("1899-12-30")).dt.days
    rows = "".join(
        f'<row r="{n}"><c r="A{n}" s="1"><v>{day}</v></c>'
        f'<c r="B{n}" t="inlineStr"><is><t>{name}</t></is></c>'
        f'<c r="C{n}"><v>{count}</v></c></row>'
        for n, (day, name, count) in enumerate(
            zip(serials, frame["Район"], frame["Випадки"], strict=True), 2
        )
    )
    with (
        zipfile.ZipFile(model) as source,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, True, 1) as target,
    ):
        for name in source.namelist():
            text = source.read(name).decode()
            if name.endswith("sheet1.xml"):
                head, tail = text[: text.index('<row r="2"')], text[text.index("</sheetData>") :]
                text = head.replace("A1:C2", f"A1:C{len(frame) + 1}") + rows + tail
            target.writestr(name, text)


def read(path: Path, code: int = 0) -> tuple[dict[str, float], int]:
    """The seconds, CPU seconds and peak GB that reading takes, and the lines printed."""
    with tempfile.TemporaryFile() as out:
        start, before = time.perf_counter(), os.times()
        done = subprocess.run(
            [sys.executable, "-c", READ, path], stdout=out, stderr=subprocess.PIPE, check=False
        )
        seconds, cpu = time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4])
        if done.returncode != code:
            raise SystemExit(f"{path.name} exited with {done.returncode}: {done.stderr.decode()}")
        out.seek(0)
        figures = {
            "seconds": seconds,
            "cpu_seconds": cpu,
            "gb": int(done.stderr.split()[-1]) * 1024 / 1e9,
        }
        return figures, sum(1 for _ in out)


def main() -> None:
    result = {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for kind, write in {"csv": write_csv, "xlsx": write_xlsx}.items():
            for label, rows in {"small": DAYS, "100k": 100_000, "million": 1_000_000}.items():
                write(table(rows), path := folder / f"{label}.{kind}")
                figures, lines = read(path)
                if lines != rows + 1:
                    raise SystemExit(f"{path.name} gave {lines - 1} rows, not {rows}")
                result |= {f"{kind}_{label}_{key}": value for key, value in figures.items()}
            small, tenth, whole = (
                result[f"{kind}_{n}_cpu_seconds"] for n in ("small", "100k", "million")
            )
            result[f"{kind}_tenfold_cost"] = whole / tenth
            result[f"{kind}_tenfold_cost_after_start"] = (whole - small) / (tenth - small)
        (long := folder / "long.csv").write_text("2021-03-14,1\n" * (sheets.MAX_ROWS + 1))
        result["refusal_seconds"] = read(long, code=2)[0]["seconds"]
    print(json.dumps({key: round(value, 3) for key, value in result.items()}))


if __name__ == "__main__":
    main()
