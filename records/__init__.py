"""Typed rows to clean records: duplicates, the roster, periods and odometers."""
