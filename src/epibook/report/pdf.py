"""The brief as a PDF of exactly two pages. Its words reach Typst as data, never as markup."""

import json
import shutil
from dataclasses import replace
from pathlib import Path
from typing import Any

import typst

from epibook.report.brief import compose
from epibook.report.brief.blocks import Block, Brief

TEMPLATE = Path(__file__).with_name("brief.typ")
FONTS = Path(__file__).parents[1] / "publish" / "assets" / "fonts"
SCALES = (1.1, 1, 0.94, 0.88, 0.8, 0.72, 0.6, 0.5)
"""Of the type. Spare blocks go from the first page before it shrinks past the third."""


def write(brief: Brief, path: Path, work: Path) -> tuple[Brief, float]:
    """Set the brief, and return what fitted and the scale of its type."""
    source = Path(shutil.copy(TEMPLATE, work))
    (work / "logo").write_bytes(brief.logo)
    compiler = typst.Compiler(str(source), font_paths=[str(FONTS)], ignore_system_fonts=True)

    def inputs(pages: list[list[Block]], scale: float, *, slack: bool) -> dict[str, str]:
        blocks = [[_plain(block) for block in page] for page in pages]
        layout = {"pages": blocks, "scale": scale, "slack": slack, "logo": bool(brief.logo)}
        return {"brief": json.dumps(vars(brief) | layout)}

    def fits(pages: list[list[Block]], scale: float) -> bool:
        """With some room left, since a word processor sets the same text a little longer."""
        pictures = compiler.compile(
            format="png", ppi=1, sys_inputs=inputs(pages, scale, slack=True)
        )
        return isinstance(pictures, list) and len(pictures) == 2

    first, second = map(list, brief.pages)
    while not fits([first, []], SCALES[2]) and (shorter := compose.shorter(first)):
        first = shorter
    scale = next((each for each in SCALES if fits([first, second], each)), SCALES[-1])
    content = compiler.compile(sys_inputs=inputs([first, second], scale, slack=False))
    assert isinstance(content, bytes)
    path.write_bytes(content)
    return replace(brief, pages=[first, second]), scale


def _plain(block: Block) -> dict[str, Any]:
    fields = {key: value for key, value in vars(block).items() if key != "data"}
    return fields | {"kind": type(block).__name__}
