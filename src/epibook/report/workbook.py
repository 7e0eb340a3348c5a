"""``tables.xlsx``: the numbers behind each of the brief's figures and tables, unrounded."""

import io
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from epibook.report.brief.blocks import Brief, Figure, Table
from epibook.report.brief.language import Language, messages
from epibook.report.brief.names import plain_name
from epibook.report.briefing import Briefing

MAX_ROWS = 200_000
"""Past this, the sheet of data holds the whole place's series and not its regions'."""

# A name from a user's file stays text, even if it looks like a formula, a link or a number.
_AS_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "in_memory": True}


def write(brief: Brief, found: Briefing, say: Language, path: Path) -> None:
    """A sheet for each, under its caption."""
    dates, content = {"en": "yyyy-mm-dd", "uk": "dd.mm.yyyy"}[say.code], io.BytesIO()
    options = {"options": _AS_TEXT}
    with pd.ExcelWriter(content, "xlsxwriter", dates, dates, engine_kwargs=options) as writer:
        bold = writer.book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        for name, caption, frame in _sheets(brief, found, say):
            title = f"{name} 2" if name in writer.sheets else name
            sheet = writer.book.add_worksheet(title)
            # XlsxWriter takes {=...} for an array formula whatever its options.
            sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
            frame.to_excel(writer, sheet_name=title, startrow=3, header=False, index=False)
            sheet.write_string(0, 0, f"{brief.banner} {caption or title}".strip())
            sheet.write_row(2, 0, [_heading(column, say) for column in frame], bold)
            sheet.set_column(0, len(frame.columns) - 1, 17)
            sheet.freeze_panes(3, 0)
    path.write_bytes(content.getvalue())


def _sheets(
    brief: Brief, found: Briefing, say: Language
) -> Iterator[tuple[str, str, pd.DataFrame]]:
    for block in (block for page in brief.pages for block in page):
        if isinstance(block, Figure | Table):
            yield block.name, block.caption, block.data
    if len(found.scored):
        yield say("sheet.backtest"), say("t.backtest"), found.scored
    data = pd.concat(
        counts.periods.assign(region=region, series=plain_name(found, name, say))
        for name, whole in found.reported.items()
        for region, counts in {"": whole, **whole.regions}.items()
    )
    data = data if len(data) <= MAX_ROWS else data[data["region"] == ""]
    yield say("sheet.data"), say("t.data"), data[["series", "region", "start", "end", "value"]]


def _heading(column: str, say: Language) -> str:
    stem, _, side = column.rpartition("_")
    if side in {"lo", "hi"} and f"k.{stem}" in messages():
        return f"{say(f'k.{stem}')}, {say(f'k.{side}')}"
    return say(f"k.{column}") if f"k.{column}" in messages() else column
