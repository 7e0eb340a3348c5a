"""The detection of imported cases."""
