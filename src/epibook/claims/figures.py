"""What became of each of a paper's figures and tables."""

import pandas as pd
import yaml

from epibook import resources


def figures(paper: str) -> pd.DataFrame:
    """The columns paper, figure, status, why and ours, from ``data/PAPER/figures.yml``."""
    path = resources.DATA / paper / "figures.yml"
    rows = yaml.safe_load(path.read_bytes()) if path.exists() else []
    return pd.DataFrame(
        [{"paper": paper, **row} for row in rows],
        columns=["paper", "figure", "status", "why", "ours"],
    )
