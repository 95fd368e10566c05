"""How usage and readings become distance per month. Each case is a fleet of its own."""

import pytest
from projects import Sandbox

USAGE = """\
fleet,vehicle_id,period_start,period_end,distance,operating_hours
spread,a,2024-01-22,2024-02-10,2000,
summed,b,2024-01-01,2024-01-31,400,40
summed,c,2024-01-01,2024-01-31,500,50
summed,,2024-01-01,2024-01-31,1000,
stray,d,2024-01-01,2024-01-31,1000,
stray,,2024-01-05,2024-01-05,30,
daily,e,2024-01-01,2024-01-31,3000,
daily,e,2024-01-05,2024-01-05,100,
daily,e,2024-02-05,2024-02-05,100,
switch,f,2024-01-01,2024-01-07,700,
switch,f,2024-01-08,2024-01-08,100,
both,g,2024-01-01,2024-01-01,150,
both,g,2024-01-31,2024-01-31,50,
quarter,q,2024-01-01,2024-03-31,13000,91
quarter,q,2024-01-01,2024-01-31,1000,
lagging,i,2024-01-01,2024-01-10,500,
to date,j,2024-01-01,2024-01-09,900,
to date,j,2024-01-01,2024-01-10,1000,
to date,j,2024-01-01,2024-01-08,,80
late,h,2024-03-22,2024-04-10,2000,
mixed,m,2024-01-02,2024-01-02,10,1
mixed,m,2024-01-03,2024-01-03,20,2
mixed,n,2024-01-01,2024-01-31,3000,
mixed,n,2024-01-03,2024-01-03,100,
mixed,m,2024-02-01,2024-02-29,40,
mixed,n,2024-02-03,2024-02-03,50,
run on,o,2024-01-29,2024-02-04,700,
run on,o,2024-02-01,2024-02-29,2900,
alone,,2024-01-01,2024-01-31,700,
blank,p,2024-01-01,2024-01-31,100,
blank,p,2024-02-01,2024-02-29,,
"""
METERS = """\
fleet,vehicle_id,read_at,odometer
both,g,2023-12-31,10000
both,g,2024-01-31,13100
both,g,2024-02-29,16000
lagging,i,2023-12-31,10000
lagging,i,2024-01-31,13100
firsts,k,2024-01-01,10000
firsts,k,2024-02-01,11000
firsts,k,2024-03-01,15000
fast,l,2023-12-31,10000
fast,l,2024-01-31,30000
"""


@pytest.fixture(scope="module")
def months(tmp_path_factory):
    project = Sandbox(tmp_path_factory.mktemp("exposure")).logs(usage=USAGE, meters=METERS)
    table = project.build("fleet_months", as_of="2024-03-31").sort_values("month")
    return lambda fleet, column="distance": table[table["fleet"] == fleet][column].dropna().tolist()


def test_a_period_is_spread_evenly_over_its_days(months):
    assert months("spread") == [1000, 1000]


def test_vehicles_are_never_added_to_the_fleet_total_that_contains_them(months):
    assert months("summed") == [1000]


def test_a_measure_that_the_total_lacks_comes_from_the_vehicles(months):
    assert months("summed", "operating_hours") == [90]


def test_a_small_row_with_no_vehicle_is_not_taken_for_the_total(months):
    assert months("stray") == [1030]


def test_days_are_never_added_to_the_month_that_contains_them(months):
    assert months("daily") == [3000, 100]


def test_a_week_and_a_day_outside_it_add_up(months):
    assert months("switch") == [800]


def test_usage_wins_over_meters_in_a_month_that_has_both(months):
    assert months("both") == [200, 2900]


def test_meters_fill_the_days_that_the_usage_log_does_not_reach(months):
    assert months("lagging") == [500 + 21 * 100]


def test_a_quarters_total_holds_beside_one_of_its_months(months):
    assert months("quarter") == pytest.approx([1000, 5800, 6200])
    assert months("quarter", "operating_hours") == pytest.approx([31, 29, 31])


def test_exports_of_the_month_to_date_are_not_added_up(months):
    assert (months("to date"), months("to date", "operating_hours")) == ([1000], [80])


def test_readings_on_firsts_give_each_month_its_difference(months):
    assert months("firsts") == [1000, 4000]


def test_two_readings_are_believed_at_any_possible_pace(months):
    assert months("fast") == [20_000]


def test_days_after_the_as_of_date_are_left_out(months):
    assert months("late") == [1000]


def test_days_add_up_beside_a_vehicle_whose_records_overlap(months):
    assert months("mixed") == [(10 + 20) + 3000, 40 + 50]
    assert months("mixed", "operating_hours") == [1 + 2]


def test_a_week_that_runs_into_a_month_is_not_added_to_its_total(months):
    assert months("run on") == [300, 2900]


def test_a_fleet_total_alone_is_the_fleets_distance(months):
    assert (months("alone"), months("alone", "distance_is_total")) == ([700], [True])
    assert months("alone", "hours_is_total") == []


def test_a_row_with_no_amount_does_not_prolong_a_fleets_life(months):
    assert months("blank", "month")[-1].month == 1
