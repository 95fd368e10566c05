"""When to replace, in sentences that a manager can repeat."""

from collections.abc import Iterator

from fleetlife.report.finding import Finding
from fleetlife.report.published import FleetRows, Row
from fleetlife.report.wording import counted, likely, rounded


def life_findings(fleet: FleetRows) -> Iterator[Finding]:
    life = fleet.row("life_summary")
    if life is None or life.status == "insufficient":
        return
    evidence = f"{fleet.anchor}-life"
    if life.life_years is None:
        answer = "no age is the cheapest to replace at"
        yield Finding(fleet.name, "life", answer, f". {life.reason}", None, evidence, 0, False)
        return
    yield Finding(
        fleet.name,
        "life",
        f"replace at {counted(life.life_years, 'year')}",
        f"{likely(life.life_low, life.life_high)}. {_cost_of_the_plan(fleet, life)}",
        life.reason if life.status == "uncertain" else None,
        evidence,
        life.excess_for_fleet or life.excess_per_vehicle or 0,
    )


def _cost_of_the_plan(fleet: FleetRows, life: Row) -> str:
    money, planned = fleet.units.money, fleet.facts.planned_life_years
    if planned is None or life.excess_per_vehicle is None:
        return f"Each then costs {money(life.annual_cost)} a year to own and keep up."
    if round(planned) == life.life_years:
        return "That is the present plan."
    act = "Keeping them to" if planned > life.life_years else "Replacing them at"
    column = "excess_for_fleet" if life.excess_for_fleet else "excess_per_vehicle"
    excess, low, high = (getattr(life, column + end) for end in ("", "_low", "_high"))
    extra = f"{money(excess)} a year more{'' if life.excess_for_fleet else ' for each'}"
    if low is not None and low < 0:
        extra += f" (likely {money(-low)} less to {money(high)} more)"
    else:
        extra += likely(low, high, money)
    if life.near_best_from <= planned <= life.near_best_to:
        extra += ", which is under 1%"
    text = f"{act} {rounded(planned)} costs {extra}."
    if planned > life.oldest_age_observed and life.status == "ok":
        text += f" Costs past {life.oldest_age_observed} years are extrapolated."
    return text
