"""Tables for spreadsheets, in which no text can be taken for a formula."""

import pandas as pd


def to_csv(frame: pd.DataFrame) -> str:
    """CSV with an apostrophe before any text that a spreadsheet would run."""

    def guard(value: object) -> object:
        risky = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
        return f"'{value}" if risky else value

    texts = frame.select_dtypes(include=["object", "str", "category"]).columns
    guarded = frame.copy()
    guarded[texts] = frame[texts].map(guard)
    return str(guarded.rename(columns=guard).to_csv(index=False, lineterminator="\n"))
