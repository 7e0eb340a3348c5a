"""The inputs of ``data/rotavirus/inputs.yml``: their defaults, sources and limits."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from epibook.data import rotavirus as data
from epibook.errors import InputError
from epibook.models.rotavirus.uncertainty import SCALES, Range

SET = "Set for this run"
ASSUMED = "Assumed"


@dataclass(frozen=True)
class Input:
    """A number, how well it is known, and where it comes from."""

    range: Range
    source: str


def names() -> list[str]:
    """Every input, each after any that its default depends on."""
    return list(data.published("inputs"))


def label(name: str) -> str:
    """An input's name for a reader, with its unit."""
    if name == "peak_day":
        return "Peak of admissions, day of the year"
    return str(data.published("inputs")[name]["label"])


def checked(settings: Mapping[str, float | None]) -> dict[str, Input]:
    """The settings that have a value, checked against their limits and held fixed."""
    given = {name: value for name, value in settings.items() if value is not None}
    for name, value in given.items():
        lowest, highest = data.published("inputs")[name]["limits"]
        if not lowest <= value <= highest:
            raise InputError(
                f"{name}={value:g} is out of range ({label(name)}). "
                f"Give a number from {lowest:,.10g} to {highest:,.10g}."
            )
    return {name: Input(Range.fixed(float(value)), SET) for name, value in given.items()}


def complete(known: Mapping[str, Input]) -> dict[str, Input]:
    """Every input: those that are known, and defaults for the rest, which may depend on them."""
    found: dict[str, Input] = {}
    for name in names():
        found[name] = known.get(name) or _default(name, found)
    return found


def ranges(inputs: Mapping[str, Input]) -> dict[str, Range]:
    """Each input's median and 95% interval, by name."""
    return {name: each.range for name, each in inputs.items()}


def _default(name: str, earlier: Mapping[str, Input]) -> Input:
    row = data.published("inputs")[name]
    scale, source = row.get("scale", "log"), row["source"]
    if "by" not in row:
        value, lo, hi = np.broadcast_to(row["range"], 3).astype(float).tolist()
        return Input(Range(value, lo, hi, scale), source)
    there, back = SCALES[scale]
    anchors, at = list(row["range"]), earlier[row["by"]].range.value
    heights = there(np.array([np.broadcast_to(each, 3) for each in row["range"].values()], float))
    position = np.log(max(at, anchors[0]))
    between = (back(np.interp(position, np.log(anchors), height)) for height in heights.T)
    value, lo, hi = (float(f"{number:.4g}") for number in between)
    if at > row.get("holds_to", np.inf):
        source = f"{ASSUMED}: {source}, raised with income"
    return Input(Range(value, lo, hi, scale), source)
