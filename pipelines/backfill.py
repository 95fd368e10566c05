"""Which past month-ends a backfill computes."""

from datetime import date

from fleetlife.schemas.errors import InputError
from fleetlife.storage.project import Project
from fleetlife.storage.warehouse import published_as_of, read_warehouse


def past_month_ends(project: Project, months: int) -> list[date]:
    """The last month-ends before the published as-of date that the logs reach, oldest first."""
    if not project.warehouse.exists():
        raise InputError(
            f"{project.warehouse}: nothing is published yet, so there is no history to add to.\n"
            "Use `fleetlife run` first."
        )
    with read_warehouse(project) as db:
        rows = db.execute(
            """
            select distinct last_day(month) as month_end
            from fleet_months
            where month_end < ?
            order by month_end desc
            limit ?
            """,
            [published_as_of(db), months],
        ).fetchall()
    return sorted(month_end for (month_end,) in rows)
