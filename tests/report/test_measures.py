"""Measures, campaigns and rises in words, on a few literal rows."""

import pytest

from fleetlife.report.campaigns import campaign_findings, campaign_listing
from fleetlife.report.measures import Measures
from fleetlife.report.subsystem_trends import rise_findings, trends_chart


def measures(warehouse, rows, as_of="2024-12-31"):
    """rows: fiscal year from July, dimension, member, measure, value, target, met, complete."""
    warehouse.db.execute(f"""
        update runs set as_of = '{as_of}';
        delete from kpis;
        insert into kpis by name
        select
            *, 'fiscal_year' as period, make_date(fiscal_year - 1, 7, 1) as period_start,
            make_date(fiscal_year, 6, 30) as period_end, value as numerator,
            if(measure = 'availability', 3, 4) as fleets
        from (values {rows}) as given(
            fiscal_year, dimension, member, measure, value, target, meets_target, is_complete
        )
    """)
    return Measures(warehouse.published)


YEARS = """
    (2024, 'agency', 'all', 'mdbf', 7499.2, 7500, false, true),
    (2025, 'agency', 'all', 'mdbf', 7600, 7500, true, false),
    (2025, 'agency', 'all', 'availability', 0.8, 0.9, false, false),
    (2025, 'agency', 'all', 'delay_minutes', 300, 1000, null, false),
    (2024, 'agency', 'all', 'upkeep_cost', 1250000, null, null, true)
"""


def test_a_year_that_is_not_over_is_judged_so_far(edited):
    found = measures(edited, YEARS)
    table = found.against_targets()
    assert found.verdict == "1 of 2 targets met in FY2025 so far"
    assert table.headers == ["Measure", "FY2024", "FY2025", "Target", "Result"]
    assert table.rows == [
        ["Miles between service failures", "7,499", "7,600*", "7,500", "Met so far"],
        ["Availability (3 of 4 fleets)", "–", "80.0%*", "90.0%", "Missed so far"],
        ["Delay from failures, minutes", "–", "300*", "1,000", "Not known yet"],
        ["Upkeep, as booked", "$1.25 million", "–", "", ""],
    ]
    assert table.note.startswith("FY2025 is Jul 2024 to Jun 2025. * Part of the year")


def test_a_year_of_a_few_weeks_leaves_the_verdict_to_the_last(edited):
    assert measures(edited, YEARS, as_of="2024-07-20").verdict == "0 of 1 target met in FY2024"


def test_missed_fleet_targets_and_the_largest_groups_come_first(edited):
    found = measures(
        edited,
        """
        (2024, 'agency', 'all', 'failures', 70, null, null, true),
        (2024, 'fleet', 'a', 'mdbf', 9000, 8000, true, true),
        (2024, 'fleet', 'b', 'mdbf', 5000, 8000, false, true),
        (2024, 'department', 'Fire', 'failures', 20, null, null, true),
        (2024, 'department', 'Parks', 'failures', 50, null, null, true),
        (2024, 'garage', 'unspecified', 'failures', 70, null, null, true)
        """,
    )
    assert found.verdict == "1 of 2 fleet targets met in FY2024"
    assert [(row[0], row[-1]) for row in found.fleet_targets().rows] == [
        ("b", "Missed"),
        ("a", "Met"),
    ]
    groups = {table.title: table.rows for table in found.by_group()}
    assert set(groups) == {"By department, FY2024", "By fleet, FY2024"}
    assert groups["By department, FY2024"] == [["Parks", "50"], ["Fire", "20"]]


def light_rail(warehouse):
    return next(fleet for fleet in warehouse.published.fleets if fleet.name == "Light rail")


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (
            "status = 'ok'",
            "worked. Time between failures of doors changed by +100% (likely +60% to +150%), "
            "against +80% promised. That saves $200,000 a year (likely $150,000 to $240,000), and "
            "repays its $500,000 in 2.5 years.",
        ),
        (
            "verdict = 'no_clear_change', mtbf_gain = 0.1, mtbf_gain_low = -0.2, "
            "promised_mtbf_gain = null, status = 'uncertain', reason = 'No control.'",
            "has made no clear difference. Time between failures of doors changed by +10% "
            "(likely −20% to +150%). Uncertain: No control.",
        ),
        ("verdict = null, reason = 'Too recent.'", "cannot be judged. Too recent."),
    ],
)
def test_a_campaign_is_set_against_its_promise(edited, change, expected):
    edited.db.execute(f"""
        delete from campaigns;
        insert into campaigns by name select
            'Motors' as campaign, 'Light rail' as fleet, 'doors' as subsystem,
            date '2023-03-01' as started_on, 'improved' as verdict,
            1 as mtbf_gain, 0.6 as mtbf_gain_low, 1.5 as mtbf_gain_high,
            2e5 as annual_saving, 15e4 as annual_saving_low, 24e4 as annual_saving_high,
            5e5 as cost, 2.5 as payback_years, 'New doors' as scenario,
            0.8 as promised_mtbf_gain, 18e4 as promised_saving, 'ok' as status;
        update campaigns set {change}
    """)
    [finding] = campaign_findings(light_rail(edited))
    assert finding.text == f"Light rail: “Motors” {expected}"
    table = campaign_listing(edited.published)
    row = dict(zip(table.headers, table.rows[0], strict=True))
    assert (row["Campaign"], row["Saving promised"]) == ("Light rail: Motors, Mar 2023", "$180,000")
    assert "“New doors”" in row["Verdict"]


def test_a_subsystem_that_has_begun_to_fail_more_is_named_and_drawn_first(edited):
    edited.db.execute("""
        delete from subsystem_rises;
        insert into subsystem_rises by name select
            'Light rail' as fleet, 'brakes' as subsystem, date '2024-10-01' as since,
            60 as failures, 20 as expected_failures,
            3 as rate_ratio, 2.2 as rate_ratio_low, 4.1 as rate_ratio_high
    """)
    assert [finding.text for finding in rise_findings(light_rail(edited))] == [
        "Light rail: failures of brakes are at 3 times their usual rate (likely 2.2 to 4.1): "
        "60 since Oct 2024, where about 20 are usual."
    ]
    name, figure = next(iter(trends_chart(light_rail(edited)).views.items()))
    assert name == "brakes"
    assert figure["data"][1]["x"] == ["2024-10-01", "2024-11-01", "2024-12-01"]
