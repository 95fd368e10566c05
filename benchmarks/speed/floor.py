"""The floor: DuckDB turns the CSV files into Parquet, and does nothing else."""

import sys
from pathlib import Path

import duckdb

root = Path(sys.argv[1])
for folder in (root / "inbox").iterdir():
    duckdb.read_csv(str(folder / "*.csv")).write_parquet(str(root / f"{folder.name}.parquet"))
