"""The mathematics: plain functions and frozen dataclasses, with no I/O."""
