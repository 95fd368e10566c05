"""The facts of the star schema are views, so a BI tool's own, older DuckDB has to run them."""

import json
import subprocess
import sys

import pytest

from fleetlife.schemas.star import DIMENSIONS, FACTS

pytestmark = pytest.mark.slow

READ = """
import duckdb, json, sys
db = duckdb.connect(sys.argv[1], read_only=True)
print(json.dumps([duckdb.__version__, [db.sql(query).fetchone() for query in sys.argv[2:]]]))
"""


@pytest.mark.parametrize("version", ["1.0.0", "1.4.1"])
def test_duckdb_1_finds_the_same_totals_and_no_orphans(demo, tmp_path, version):
    totals = [
        f"select count(*), {', '.join(sums)} from bi.{fact.name}"
        for fact in FACTS
        for sums in [[f"sum({c.name})" for c in fact.columns if c.sql_type == "DOUBLE"]]
    ]
    orphans = [
        f"select count(*) from bi.{fact.name} anti join bi.{dimension.name} using ({key})"
        for fact in FACTS
        for dimension in DIMENSIONS
        for key in dimension.key
    ]
    install = ["-m", "pip", "install", "--quiet", "--target", tmp_path, f"duckdb=={version}"]
    subprocess.run([sys.executable, *install], check=True)
    read = [sys.executable, "-c", READ, demo.root / "warehouse.duckdb", *totals, *orphans]
    used, rows = json.loads(subprocess.check_output(read, cwd=tmp_path))
    assert used == version and rows[len(totals) :] == [[0]] * len(orphans)
    for query, row in zip(totals, rows, strict=False):
        assert row == pytest.approx(demo.published(query).values[0].tolist())
