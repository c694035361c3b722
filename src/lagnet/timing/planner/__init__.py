"""Dates on calendars, by the conventions of Primavera P6 and MS Project."""
