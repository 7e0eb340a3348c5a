"""The JavaScript engine that draws charts aborts, with no exception, under ``ulimit -v``."""

import sys

from epibook.errors import InputError

NEEDED_GB = 80
"""V8 reserves 64 GB of addresses, though it uses a small part of one."""


def require() -> None:
    """Lift a limit on this process's addresses if it may be lifted, or else say what to do."""
    if sys.platform != "linux":
        return
    import resource

    def too_low(limit: int) -> bool:
        return limit != resource.RLIM_INFINITY and limit < NEEDED_GB * 2**30

    soft, hard = resource.getrlimit(resource.RLIMIT_AS)
    if too_low(hard):
        raise InputError(
            f"Virtual memory is limited to {hard / 2**30:.0f} GB, as by `ulimit -v`, and drawing "
            f"charts reserves {NEEDED_GB} GB of addresses that it hardly uses. Lift that limit, "
            "and limit real memory instead, as with SLURM's --mem or systemd's MemoryMax."
        )
    if too_low(soft):
        resource.setrlimit(resource.RLIMIT_AS, (hard, hard))
