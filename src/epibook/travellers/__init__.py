"""The detection of imported cases: how many were found, and how many were missed."""

from epibook.travellers.detection import Detection, fit

__all__ = ["Detection", "fit"]
