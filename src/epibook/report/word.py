"""The brief as a Word document, with real headings and tables, so that it can be edited."""

import datetime as dt
import io
import re
from pathlib import Path

import docx
import vl_convert
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Emu, Mm, Pt, RGBColor

from epibook.report.brief.blocks import Brief, Figure, Heading, Point, Table

WIDTH_MM = 174
_ACCENT, _MUTED, _INK = "0B5D94", "555555", "000000"
_STYLES = {
    # Size and space before and after, in points; colour; bold.
    "Normal": (10, 0, 4, _INK, False),
    "Title": (18, 0, 2, _ACCENT, True),
    "Subtitle": (10, 0, 4, _MUTED, False),
    "Heading 1": (11.5, 8, 3, _ACCENT, True),
    "Caption": (8.8, 0, 4, _MUTED, False),
    "Footer": (7.5, 0, 0, _MUTED, False),
    "Small": (8.8, 0, 3, _INK, False),
    "Cell": (8.5, 1.2, 1.2, _INK, False),
}
_RULES = (
    f"<w:tblBorders {nsdecls('w')}>"
    '<w:bottom w:val="single" w:sz="2" w:color="CDCDCD"/>'
    '<w:insideH w:val="single" w:sz="2" w:color="CDCDCD"/></w:tblBorders>'
)


def write(brief: Brief, scale: float, path: Path) -> None:
    """Save the brief, with its type at this scale."""
    document = _blank(brief, scale)
    if brief.institute or brief.logo:
        _letterhead(document, brief)
    document.add_paragraph(_xml(brief.title), "Title")
    document.add_paragraph(_xml(brief.subtitle), "Subtitle")
    if brief.banner:
        document.add_paragraph().add_run(brief.banner, "Strong")
    for number, page in enumerate(brief.pages):
        for index, block in enumerate(page):
            match block:
                case Heading():
                    heading = document.add_heading(block.text)
                    heading.paragraph_format.page_break_before = number > 0 and index == 0
                case Point():
                    paragraph = document.add_paragraph(style="Small" if block.small else None)
                    if block.lead:
                        paragraph.add_run(_xml(f"{block.lead} "), "Strong")
                    paragraph.add_run(_xml(block.text))
                case Figure():
                    picture = io.BytesIO(vl_convert.svg_to_png(block.svg, scale=2.5))
                    document.add_picture(picture, Mm(WIDTH_MM * min(scale, 1)))
                    document.element.xpath("//wp:docPr")[-1].set("descr", _xml(block.caption))
                    document.paragraphs[-1].alignment = WD_ALIGN_PARAGRAPH.CENTER
                    document.paragraphs[-1].paragraph_format.space_before = Pt(4)
                    document.add_paragraph(_xml(block.caption), "Caption")
                case Table():
                    _table(document, block)
    document.save(str(path))


def _letterhead(document: Document, brief: Brief) -> None:
    """The institute's name on the left, and its logo on the right."""
    paragraph = document.add_paragraph(style="Subtitle")
    paragraph.paragraph_format.tab_stops.add_tab_stop(Mm(WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT)
    paragraph.add_run(_xml(brief.institute), "Strong")
    if brief.logo:
        logo = paragraph.add_run("\t").add_picture(io.BytesIO(brief.logo))
        shrink = min(Mm(45) / logo.width, Mm(12) / logo.height)
        logo.width, logo.height = Emu(int(logo.width * shrink)), Emu(int(logo.height * shrink))


def _blank(brief: Brief, scale: float) -> Document:
    document = docx.Document()
    facts = document.core_properties
    facts.title, facts.author, facts.comments = _xml(brief.title), "epibook", ""
    facts.created = facts.modified = dt.datetime.now(dt.UTC)  # The template's is of 2013.
    section = document.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = section.bottom_margin = Mm(18)
    section.top_margin, section.footer_distance = Mm(15), Mm(9)
    section.footer.paragraphs[0].text = brief.footer
    for name, (size, before, after, colour, bold) in _STYLES.items():
        if name not in document.styles:
            document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style = document.styles[name]
        # The template's theme fonts, letter spacing and rules would outrank what is set here.
        for element in style.element.xpath("w:rPr/w:rFonts | w:rPr/w:spacing | w:pPr/w:pBdr"):
            element.getparent().remove(element)
        font, spacing = style.font, style.paragraph_format
        font.name, font.size = "Arial", Pt(int(2 * size * scale) / 2)
        font.bold, font.italic, font.color.rgb = bold, False, RGBColor.from_string(colour)
        spacing.space_before, spacing.space_after = Pt(before * scale), Pt(after * scale)
        spacing.line_spacing = 1
    for language in document.styles.element.xpath("w:docDefaults//w:lang"):
        language.set(qn("w:val"), {"en": "en-GB", "uk": "uk-UA"}[brief.lang])
    return document


def _table(document: Document, block: Table) -> None:
    if block.caption:
        document.add_paragraph(_xml(block.caption), "Caption")
    table = document.add_table(0, len(block.header))
    table.autofit = False
    document.element.xpath("//w:tblLayout")[-1].addprevious(parse_xml(_RULES))
    for column, width in zip(table.columns, block.widths, strict=True):
        column.width = Mm(WIDTH_MM * width / sum(block.widths))
    for index, row in enumerate([block.header, *block.rows]):
        for position, (cell, text) in enumerate(zip(table.add_row().cells, row, strict=True)):
            paragraph = cell.paragraphs[0]
            paragraph.style = "Cell"
            paragraph.add_run(_xml(text), "Strong" if index == 0 else None)
            paragraph.alignment = None if position < block.left else WD_ALIGN_PARAGRAPH.RIGHT


def _xml(text: str) -> str:
    """Without the control characters that XML cannot hold."""
    return re.sub("[\x00-\x1f\ufffe\uffff]", " ", text)
