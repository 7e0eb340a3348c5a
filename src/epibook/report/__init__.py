"""The weekly report: what a brief says, and the files that hold it."""
