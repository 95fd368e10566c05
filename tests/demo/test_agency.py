import pandas as pd
import pytest

from fleetlife.demo.agency import demo_settings, true_lives, write_demo
from fleetlife.demo.fleets import FLEETS
from fleetlife.demo.truth import true_annual_costs
from fleetlife.schemas.inputs import INPUT_KINDS
from fleetlife.schemas.tables import published_tables


def inputs(root):
    files = [root / "fleetlife.toml", *root.glob("*.csv"), *root.glob("inbox/*/*")]
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in files}


@pytest.mark.filterwarnings("error")
def test_the_same_files_are_written_every_time(demo, tmp_path):
    write_demo(tmp_path)
    assert inputs(tmp_path) == inputs(demo.root)


def test_it_says_that_it_is_simulated_and_gives_the_true_lives(demo):
    project = demo.published("from project").iloc[0]
    assert project["is_simulated"] and "simulated" in project["name"]
    settings = (demo.root / "fleetlife.toml").read_text(encoding="utf-8")
    assert all(f"#   {fleet}: {years} years" in settings for fleet, years in true_lives().items())


def test_every_kind_of_input_is_loaded(demo):
    loaded = demo.published("select kind from source_files where rows_loaded > 0")
    assert set(loaded["kind"]) == set(INPUT_KINDS)


def test_every_published_table_has_rows(demo):
    # A first run has no earlier one to have changed from, and the demo fetches nothing.
    names = [table.name for table in published_tables() if table.name not in ("changes", "fetches")]
    counts = " union all ".join(
        f"select '{name}' as name, count(*) as n from {name}" for name in names
    )
    assert demo.published(f"from ({counts}) where n = 0")["name"].tolist() == []


def test_every_analysis_and_life_method_answers_for_some_fleet(demo):
    unanswered = demo.published(
        "select analysis from analyses group by all having bool_and(status = 'insufficient') "
        "union all select method from economic_life group by all having count(life_years) = 0"
    )
    assert unanswered["analysis"].tolist() == []


@pytest.mark.parametrize("fleet", FLEETS, ids=lambda fleet: fleet.name)
def test_the_recommended_life_is_near_the_truth(demo, fleet):
    life = (
        demo.published("from economic_life where is_recommended").set_index("fleet").loc[fleet.name]
    )
    truth, costs = true_lives()[fleet.name], true_annual_costs(fleet, demo_settings())
    assert abs(life["life_years"] - truth) <= 2
    assert life["life_low"] <= truth <= life["life_high"]
    assert costs[int(life["life_years"]) - 1] < 1.005 * costs.min()
    assert life["annual_cost"] == pytest.approx(costs.min(), rel=0.05)


def test_the_bad_batch_is_found_and_no_other(demo):
    flagged = demo.published("select fleet, batch[:4] from batch_costs where is_flagged")
    assert flagged.to_numpy().tolist() == [["40ft diesel", "2012"]]


def test_the_dirt_is_found_and_little_else(demo):
    problems = demo.published("select action, count(*) as n from data_problems group by all")
    found = dict(zip(problems["action"], problems["n"], strict=True))
    assert found["rejected"] == 4
    # Five negative delays, four orders closed before they opened, and nine slipped digits.
    assert found["blanked"] == 18
    assert 0 < found["flagged"] < 20
    assert set(demo.published("from missing_months")["month"]) == {pd.Timestamp("2021-03-01")}


def test_incidents_find_their_orders_by_id_and_by_time(demo):
    evidence = demo.published(
        "select evidence, count(*) as n from failures "
        "where kind != 'shop' and month(occurred_at) != 3 group by all"
    ).set_index("evidence")["n"]
    shares = evidence / evidence.sum()
    assert shares["linked_by_id"] == pytest.approx(0.6, abs=0.03)
    assert shares["linked_by_time"] == pytest.approx(0.4, abs=0.03)


def test_every_status_but_ok_has_a_reason(demo):
    for table in published_tables():
        if {"status", "reason"} <= set(table.column_names):
            query = (
                f"from {table.name} "
                "where status not in ('ok', 'complete') and coalesce(reason, '') = ''"
            )
            assert demo.published(query).empty, table.name


def test_an_uncertain_component_life_says_why(demo):
    query = "from analyses where analysis = 'component_lives' and status = 'uncertain'"
    [reason] = demo.published(query)["reason"]
    assert reason.startswith(("Under 20 lives have ended.", "No unit was seen young"))
