import pytest
from queries import Tables


@pytest.fixture
def run_sql():
    """One query's rows, from rows of its inputs: run_sql("failures", incidents=[...])."""
    return lambda name, **inputs: Tables(**inputs)[name]
