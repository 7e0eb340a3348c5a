"""The claims ledger as tables."""

import pandas as pd

from epibook.claims.ledger import VERDICTS, Claim
from epibook.figures import outputs, text


def verdicts(claims: list[Claim], *, full: bool = False) -> pd.DataFrame:
    """Each claim beside our value. ``full`` adds where it is printed, and its tolerance."""
    rows = []
    for claim in claims:
        why = claim.explanation
        if full and claim.tolerance is not None:
            why += f" Tolerance: {claim.tolerance:g} ({claim.reason.removesuffix('.')})."
        ours = _value(claim.computed, claim.decimals)
        rows.append(
            {
                "Claim": f"{claim.claim} ({claim.where})" if full else claim.claim,
                "Claimed": f"{claim.bound} {_as_printed(claim.printed)}".strip(),
                "Ours": f"{ours} (stored)" if claim.stored else ours,
                "Verdict": claim.verdict,
                "Why": why,
            }
        )
    return pd.DataFrame(rows)


def show_headlines(claims: list[Claim]) -> None:
    """The table that opens a paper's replication."""
    outputs.table(
        verdicts([claim for claim in claims if claim.headline]),
        f"{claims[0].paper}-verdicts",
        f"The main claims. Of all {len(claims)} in the ledger, we find {tally_in_words(claims)}.",
        right=("Claimed", "Ours"),
    )


def tally(claims: list[Claim]) -> dict[str, int]:
    """How many claims have each verdict."""
    return {verdict: sum(claim.verdict == verdict for claim in claims) for verdict in VERDICTS}


def tally_in_words(claims: list[Claim]) -> str:
    """ "3 replicated and 1 close"."""
    return text.listing(f"{count} {verdict}" for verdict, count in tally(claims).items() if count)


def _value(value: float | None, decimals: int) -> str:
    return "–" if value is None else text.number(value, decimals)


def _as_printed(value: float | None) -> str:
    return "–" if value is None else f"{value:,.10g}".replace("-", "−")
