"""Build a project's reconciliation, and hold it to the tables as a run does."""

from contextlib import closing

from fleetlife.assets.balance import unbalanced_amounts


def balanced(project, *tables, as_of=None):
    """The totals by kind, amount and outcome."""
    rows = project.build("reconciliation", "fleet_months", *tables, as_of=as_of)
    with closing(project.store) as store:
        assert unbalanced_amounts(store) == []
    return rows.groupby(["kind", "amount", "outcome"])["total"].sum().round(6)
