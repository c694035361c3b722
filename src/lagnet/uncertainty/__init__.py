"""Interval and fuzzy durations (Dubois, Fargier and Fortin, 2005)."""
