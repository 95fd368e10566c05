"""The steps of a run, one file per stage, and their Dagster wiring."""
