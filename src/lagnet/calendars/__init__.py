"""Dates and working time. Nothing here knows a project."""
