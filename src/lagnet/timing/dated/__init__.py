"""Dates on calendars, as Primavera P6 and MS Project work them out."""
