"""Preventive work on time: what is overdue is late, and each service has its own clock."""

import pandas as pd
import pytest

from fleetlife.schemas.errors import SettingsError
from fleetlife.schemas.settings.loading import parse_settings

ROSTER = "Bus,Fleet,In Service Date\n1,bus,2019-01-01\n2,bus,2019-01-01\n"
USAGE = [
    {"Bus": bus, "Date": day, "Miles": 100, "Hours": 10}
    for bus in (1, 2)
    for day in pd.date_range("2023-01-01", "2023-12-31")
]


def every(days, bus, text, first="2023-01-01", last="2023-12-31"):
    dates = pd.date_range(first, last, freq=f"{days}D")
    return pd.DataFrame({"Bus": bus, "Date": dates, "Work Type": "PM", "Description": text})


def on_time(project, settings, *orders):
    """Those on time, and all that were due."""
    project.settings(settings).logs(vehicles=ROSTER, usage=USAGE, work_orders=pd.concat(orders))
    kpis = project.build("kpis", "data_problems").query("measure == 'pm_on_time_share'")
    year = kpis.query("period == 'fiscal_year' and dimension == 'agency'")
    return tuple(year[["numerator", "denominator"]].to_numpy().ravel())


def question(project):
    return project.table("data_problems").query("rule == 'unclear_service'")["message"].item()


@pytest.mark.parametrize("interval", ["pm_interval_days = 30", "pm_interval_distance = 3000"])
def test_each_interval_that_passes_with_no_visit_is_one_service_late(project, interval):
    """Bus 1 has 13 visits. Bus 2 has one, and is late on days 34, 64 and so on to 364."""
    orders = every(28, 1, "PM"), every(28, 2, "PM", last="2023-01-01")
    assert on_time(project, f"fleets.bus.{interval}", *orders) == (13, 13 + 12)


def test_a_bus_that_was_never_serviced_is_late_too(project):
    assert on_time(project, "fleets.bus.pm_interval_days = 100", every(91, 1, "PM")) == (4, 4 + 3)


# The inspection of 5,000 miles is done every 7,300, with a weekly wash between.
MIXED = [rows for bus in (1, 2) for rows in (every(7, bus, "wash"), every(73, bus, "Oil; PM-B 5K"))]


def test_visits_far_oftener_than_the_one_interval_give_a_question_and_no_figure(project):
    assert on_time(project, "fleets.bus.pm_interval_distance = 5000", *MIXED) == ()
    assert "Say which count, in a [[pm]]" in question(project)


@pytest.mark.parametrize("interval", ["interval_distance = 5000", "interval_hours = 500"])
def test_each_service_is_judged_by_its_own_visits(project, interval):
    settings = f"""
        fleets.bus.pm_interval_distance = 5000
        [[pm]]
        name = "B"
        match = ["pm-b*"]
        {interval}
        [[pm]]
        name = "wash"
        fleet = "bus"
        match = "wash"
        interval_days = 7
    """
    assert on_time(project, settings, *MIXED) == (2 * 52, 2 * (52 + 5))


def test_the_service_column_beats_the_description_and_a_typo_is_asked_about(project):
    orders = [rows.assign(Service="A") for rows in MIXED]
    settings = "pm = [{ name = 'B', match = 'PM-B*', interval_days = 90 }]"
    assert on_time(project, settings, *orders) == ()
    assert 'counts as the [[pm]] "B"' in question(project)


def test_a_service_needs_an_interval():
    with pytest.raises(SettingsError, match="needs interval_distance"):
        parse_settings("pm = [{ name = 'B' }]")
