"""Models of an epidemic wave, on arrays. For dated counts, see `epibook.waves.fit`.

The names here are the paper's lognormal curve. ``segmentation`` splits a series into waves,
``curves`` has five growth curves, ``likelihood`` fits them to counts, and ``quantile_regression``
forecasts a wave with networks that ``training`` fits to past waves.
"""

from epibook.models.waves.paper import MAX_GROWTH, Wave, fit, total_until

__all__ = ["MAX_GROWTH", "Wave", "fit", "total_until"]
