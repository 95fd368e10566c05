"""Bytes to typed columns: encodings, headers, dates, numbers and presets."""
