"""A paper's verdict, from its main results alone."""

from dataclasses import dataclass

from epibook.claims.ledger import VERDICTS, Claim

QUORUM = 0.8
"""A table gets the best verdict that this share of its rows reach."""


@dataclass(frozen=True)
class Finding:
    """One result: a claim, or the rows of a table."""

    claims: list[Claim]

    @property
    def counted(self) -> list[Claim]:
        """The rows that can tell agreement from disagreement, or all of them if none can."""
        telling = [c for c in self.claims if not c.loose and c.verdict != "unchecked"]
        return telling or self.claims

    @property
    def verdict(self) -> str:
        """The best verdict that `QUORUM` of the counted rows reach."""
        ranks = [VERDICTS.index(claim.verdict) for claim in self.counted]
        return next(
            verdict
            for rank, verdict in enumerate(VERDICTS)
            if sum(each <= rank for each in ranks) / len(ranks) >= QUORUM
        )


def main(claims: list[Claim]) -> list[Finding]:
    """One paper's main results, in the ledger's order."""
    rows: dict[str, list[Claim]] = {}
    for claim in claims:
        if claim.role == "main":
            rows.setdefault(claim.table or claim.id, []).append(claim)
    return [Finding(each) for each in rows.values()]


def verdict(claims: list[Claim]) -> str:
    """One paper's verdict, from those of its main results that can be checked.

    It is "full" if all are replicated, "partial" if more than half are replicated or close, and
    otherwise "failed". With none to check, it is "unchecked".
    """
    checked = [finding.verdict for finding in main(claims) if finding.verdict != "unchecked"]
    if not checked:
        return "unchecked"
    if set(checked) == {"replicated"}:
        return "full"
    return "partial" if checked.count("not replicated") < len(checked) / 2 else "failed"
