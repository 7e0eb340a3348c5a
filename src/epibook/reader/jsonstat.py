"""JSON-stat, in which Eurostat's API answers, as rows of cells."""

import json

import numpy as np

from epibook.errors import InputError


def rows(name: str, text: str) -> list[list[object]]:
    """The title, a header of the dimensions, and a row for each value."""
    try:
        data = json.loads(text)
        values = (
            data["value"] if isinstance(data["value"], dict) else dict(enumerate(data["value"]))
        )
        positions = np.unravel_index(np.array(list(values), int), data["size"])
        columns = []
        for dimension, position in zip(data["id"], positions, strict=True):
            category = data["dimension"][dimension]["category"]
            index = category.get("index") or list(category["label"])
            codes = sorted(index, key=index.__getitem__) if isinstance(index, dict) else index
            columns.append([str(codes[at]) for at in position])
        columns.append(["" if value is None else str(value) for value in values.values()])
        title = f"{data.get('label', '')} ({data.get('source', 'JSON-stat')})"
        return [
            [title],
            [*map(str, data["id"]), "OBS_VALUE"],
            *map(list, zip(*columns, strict=True)),
        ]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(
            f"{name} is JSON, but not JSON-stat as Eurostat gives it. Save the table as CSV."
        ) from None
