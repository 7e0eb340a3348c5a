"""``epibook claims`` and ``epibook data``: tables for the terminal."""

import datetime as dt
import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

from epibook import progress
from epibook.claims import ledger as claims
from epibook.claims import tables as claim_tables
from epibook.data import catalogue, downloads, updating
from epibook.errors import DamagedFileError, EpibookError, InputError


def print_claims(*, as_csv: bool) -> None:
    """Print the ledger."""
    ledger, papers = [], claims.papers()
    missing = downloads.gather(source for paper in papers for source in claims.sources(paper))
    step = progress.steps("Computing the claims", len(papers))
    for paper in papers:
        ledger += claims.ledger(paper)
        step(paper)
    if as_csv:
        claims.as_frame(ledger).to_csv(sys.stdout, index=False, lineterminator="\n")
    else:
        table = claim_tables.verdicts(ledger)
        table = table.assign(Id=[c.id for c in ledger], Role=[c.role for c in ledger])
        columns = ["Id", "Role", "Claim", "Claimed", "Ours", "Verdict"]
        _print(columns, table[columns].to_numpy())
        for paper in papers:
            rows = [claim for claim in ledger if claim.paper == paper]
            print(f"{paper}. {claim_tables.verdict_in_words(rows)}.")
    if stored := [claim for claim in ledger if claim.stored]:
        progress.say(
            f"{len(stored)} values are stored from a full build, not computed now. "
            f"{next(iter(missing.values()))}"
        )


def print_data() -> None:
    """Download what is missing, and list every source with its state."""
    sources = list(catalogue.sources().values())
    states = {source.name: downloads.local_copies(source) for source in sources}
    damage: list[DamagedFileError] = []
    missing = downloads.gather(sources, on_damage=damage.append)
    rows = []
    for source in sources:
        path, damaged = downloads.local_copies(source)
        if path is None:
            state = "damaged" if damaged else "missing"
        elif states[source.name][0] is None:
            state = "downloaded"
        else:
            state = "cache" if path.is_relative_to(downloads.cache_folder()) else "mirror"
        rows.append([source.name, state, f"{source.bytes / 1e6:.1f}", source.file, source.licence])
    _print(["Source", "State", "MB", "File", "Licence"], rows)
    print(f"Mirror: {downloads.mirror_folder() or 'none'}\nCache: {downloads.cache_folder()}")
    if damage:
        raise DamagedFileError("\n".join(map(str, damage)))
    if missing and not downloads.offline():
        raise EpibookError("\n".join(map(str, missing.values())))


def update_data() -> None:
    """Fetch today's files, and list the date of each one's data. Any failure ends in exit 1."""
    if downloads.offline():
        raise InputError("--update needs the network. Leave out --offline and EPIBOOK_OFFLINE.")
    rows, failures = [], []
    for source in updating.sources():
        progress.say(f"Updating {source.name}...")
        try:
            state, last = "up to date", f"{updating.update(source, dt.date.today()):%Y-%m-%d}"
        except EpibookError as error:
            state, last, good = "failed", "", downloads.newest_vintage(source)
            stays = f"The file of {good.stem}" if good else "The pinned file"
            failures.append(f"{source.name} was not updated: {error}. {stays} stays in use.")
        rows.append([source.name, state, last, str(downloads.newest_vintage(source) or "pinned")])
    _print(["Source", "State", "Data up to", "File for --latest"], rows)
    if failures:
        raise EpibookError("\n".join(failures))


def _print(header: Sequence[str], rows: Iterable[Iterable[str]]) -> None:
    table = Table(*(Column(name, overflow="fold") for name in header), box=box.SIMPLE_HEAD)
    for row in rows:
        table.add_row(*map(Text, row))
    Console(width=None if sys.stdout.isatty() else 220).print(table)
