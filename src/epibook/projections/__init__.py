"""COVID-19 projections by ECDC's model, and scenarios."""
