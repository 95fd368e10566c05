"""What publishing costs by itself: DuckDB copies the warehouse's tables into a new file."""

import sys

import duckdb

db = duckdb.connect(config={"preserve_insertion_order": False, "memory_limit": "1GB"})
db.execute("set enable_progress_bar = false")
db.execute(f"attach '{sys.argv[1]}/warehouse.duckdb' as warehouse (read_only)")
db.execute(f"attach '{sys.argv[1]}/copy.duckdb' as rewritten (storage_version 'v1.0.0')")
db.execute("copy from database warehouse to rewritten; detach rewritten")
