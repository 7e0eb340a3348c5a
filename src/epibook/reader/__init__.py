"""A user's files, as people save them, read into tidy series. See ``docs/inputs.md``."""

from epibook.reader.files import read
from epibook.reader.options import Options
from epibook.reader.result import Reading, Series

__all__ = ["Options", "Reading", "Series", "read"]
