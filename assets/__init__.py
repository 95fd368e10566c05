"""The tasks that build each table, the steps that run them, and their Dagster assets."""
