"""Save what needs a download: the claims' values, and what ECDC's joint fit learnt."""

from epibook.claims import ledger
from epibook.projections import replication
from epibook.publish.record import write_json

if __name__ == "__main__":
    values = {paper: ledger.downloaded_values(paper) for paper in ledger.papers()}
    write_json(ledger.STORED, {"format": ledger.STORED_FORMAT, "values": values})
    learnt = replication.joint()[0].learnt
    pooled = {name: {"mean": mean, "sd": sd} for name, (mean, sd) in learnt.items()}
    write_json(replication.POOLED, {"format": replication.POOLED_FORMAT, "parameters": pooled})
