"""The chart of what fewer and shorter failures are worth."""

from fleetlife.report.figure import (
    BLUE,
    GRAY,
    ORANGE,
    Chart,
    NoData,
    amounts,
    axis,
    chart,
    column,
    figure,
    line,
)
from fleetlife.report.published import FleetRows

_CUTS = (
    (0.0, "Repairs as now", BLUE, "solid"),
    (0.2, "20% quicker", ORANGE, "dash"),
    (0.5, "50% quicker", GRAY, "dot"),
)


def savings_chart(fleet: FleetRows) -> Chart:
    tenth = fleet.row("savings_grid", "total_saving", mtbf_gain=0.1, time_cut=0)
    if tenth is None:
        raise NoData(fleet.lacks("savings"))
    traces = []
    for cut, name, color, dash in _CUTS:
        rows = fleet.rows("savings_grid", time_cut=cut)
        x, y = column(rows, "mtbf_gain"), column(rows, "total_saving")
        traces.append(line(name, x, y, color, dash=dash))
    return chart(
        f"10% longer between failures is worth {fleet.units.money(tenth.total_saving)} a year",
        f"Changes over 30% are overstated. {fleet.doubt('savings') or ''}".strip(),
        figure(
            traces,
            axis("Gain in mean time between failures", tickformat=".0%"),
            amounts(f"{fleet.units.currency} saved per year"),
        ),
    )
