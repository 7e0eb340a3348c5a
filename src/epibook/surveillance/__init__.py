"""Short-term forecasts of any series, their back-tests and their scores."""
