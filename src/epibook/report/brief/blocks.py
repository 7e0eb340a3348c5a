"""What a brief is made of. Every string is plain text, never markup."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd


@dataclass(frozen=True)
class Heading:
    """The title of a section."""

    text: str


@dataclass(frozen=True)
class Point:
    """A paragraph that may open in bold. One that is ``spare`` goes if the page is full."""

    lead: str
    text: str = ""
    spare: bool = False
    small: bool = False


@dataclass(frozen=True, eq=False)
class Figure:
    """A chart as SVG, and the numbers behind it. ``name`` is their sheet's."""

    name: str
    caption: str
    svg: str
    data: pd.DataFrame
    spare: bool = False


@dataclass(frozen=True, eq=False)
class Table:
    """Cells as printed, and the numbers behind them. The first ``left`` columns are words."""

    name: str
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    widths: Sequence[float]
    data: pd.DataFrame
    left: int = 1


Block = Heading | Point | Figure | Table


@dataclass(frozen=True)
class Brief:
    """``banner`` warns that the data are simulated or old. ``logo`` is a PNG or a JPEG."""

    lang: str
    title: str
    subtitle: str
    banner: str
    pages: Sequence[Sequence[Block]]
    footer: str
    institute: str = ""
    logo: bytes = b""
