"""A few months of logs for one small fleet: enough to publish, and quick to run."""

MONTHS = range(1, 7)


def roadcalls(month, count=12):
    return [
        {"vehicle_id": 1 + day % 3, "fleet": "buses", "kind": "roadcall"}
        | {"occurred_at": f"2024-{month:02}-{1 + day % 28:02} {day // 28:02}:15"}
        for day in range(count)
    ]


def write_small_agency(project):
    """3,000 miles and 12 roadcalls in each month from January to June 2024."""
    project.settings('name = "Small"\n[fleets.buses]\npurchase_price = 500000\n')
    project.logs(
        usage=[
            {"vehicle_id": vehicle, "fleet": "buses", "period_start": f"2024-{month:02}"}
            | {"distance": 1000}
            for vehicle in (1, 2, 3)
            for month in MONTHS
        ]
    )
    for month in MONTHS:
        project.file(f"inbox/incidents/2024-{month:02}.csv", roadcalls(month))
    return project
