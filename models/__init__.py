"""The mathematics: plain functions and frozen dataclasses, with no I/O.

SciPy and statsmodels take a second to import, so the functions that use them import them.
"""
