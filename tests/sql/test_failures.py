"""What counts as one failure. Each case is a vehicle of its own in one project."""

import pandas as pd
import pytest
from projects import Sandbox

INCIDENTS = """\
vehicle_id,incident_id,occurred_at,kind,delay_minutes,work_order_id,count
near,,2024-03-04 08:00,pull_in,,,1
edges,,2024-03-04 01:00,roadcall,,,1
edges,,2024-03-10 08:00,roadcall,,,1
outside,,2024-03-04 08:00,roadcall,,,1
named,I1,2024-03-04 08:00,roadcall,,,1
names,,2024-03-04 08:00,roadcall,,W9,1
rivals,,2024-03-04 08:00,roadcall,,,1
rivals,,2024-03-04 12:00,pull_in,,,1
second,,2024-03-04 08:00,roadcall,,,1
second,,2024-03-04 09:00,pull_in,,,1
credit,,2024-03-04 08:00,roadcall,,,1
diverted,,2024-03-04 08:00,not_mechanical,30,,1
counted,,2024-03-04 08:00,roadcall,,,3
counted,,2024-03-05 08:00,roadcall,,,0
lost,,2024-03-04 08:00,roadcall,,W404,1
zeros,,2024-03-04 08:00,roadcall,,77,1
refund,I2,2024-03-04 08:00,roadcall,,,1
"""
ORDERS = """\
vehicle_id,work_order_id,opened_at,kind,closed_at,incident_id,total_cost,repair_hours,downtime_hours
near,W1,2024-03-04 09:30,corrective,2024-03-04 14:00,,100,2,
edges,W2,2024-03-03 23:00,corrective,2024-03-04 03:00,,100,,
edges,W3,2024-03-11 08:00,corrective,2024-03-11 09:00,,100,,
outside,W4,2024-03-04 05:59,corrective,2024-03-04 07:00,,100,,
outside,W5,2024-03-05 08:01,roadcall,2024-03-05 09:00,,100,,
named,W6,2024-03-09 08:00,corrective,2024-03-09 10:00,I1,100,1,
named,W7,2024-03-10 08:00,corrective,2024-03-10 10:00,I1,50,2,
named,W8,2024-03-04 09:00,corrective,2024-03-04 10:00,,100,,
names,W9,2024-03-20 08:00,corrective,2024-03-20 10:00,,100,,5
rivals,W10,2024-03-04 12:30,corrective,2024-03-04 13:00,,100,,
second,W11,2024-03-04 09:30,corrective,2024-03-04 11:00,,100,,
second,W12,2024-03-04 10:00,corrective,2024-03-04 11:00,,100,,
credit,W13,2024-03-04 08:10,corrective,2024-03-04 09:00,,-40,,
credit,W14,2024-03-04 10:00,corrective,2024-03-04 11:00,,100,,
diverted,W15,2024-03-04 09:00,corrective,2024-03-04 10:00,,100,,
lost,W16,2024-03-04 09:00,corrective,2024-03-04 10:00,,100,,
zeros,0077,2024-03-06 09:00,corrective,2024-03-06 10:00,,100,,
refund,W21,2024-03-04 09:00,corrective,2024-03-04 10:00,I2,100,,
refund,W22,2024-03-20 09:00,corrective,2024-03-20 10:00,I2,-30,,
same day,W23,2024-03-04 09:00,corrective,2024-03-04,,100,,
mistyped,W24,2024-03-04 09:00,corrective,2023-03-04 15:00,,100,2,6
mistyped,W25,2024-03-05 09:00,corrective,2024-03-32 15:00,,100,3,7
pending,W26,2024-03-04 09:00,corrective,pending,,100,2,6
pending,W27,2024-03-05 09:00,corrective,9999-12-31,,100,2,6
open,W17,2024-03-30 09:00,corrective,,,100,,
clocks,W18,2024-03-09 20:00,corrective,2024-03-10 08:00,,100,,
planned,W19,2024-03-04 09:00,preventive,2024-03-04 10:00,,100,,
planned,W20,2024-03-05 09:00,accident,2024-03-05 10:00,,100,,
"""


@pytest.fixture(scope="module")
def failures(tmp_path_factory):
    project = Sandbox(tmp_path_factory.mktemp("failures"))
    project.settings('timezone = "America/New_York"').logs(incidents=INCIDENTS, work_orders=ORDERS)
    project.file("inbox/incidents/days.csv", "vehicle_id,occurred_at\n" + "days,2024-03-04\n" * 3)
    days = [{"vehicle_id": "days", "opened_at": f"2024-03-0{day}"} for day in (3, 4, 5, 6)]
    project.file("inbox/work_orders/days.csv", days)
    finish = "vehicle_id,opened_at,work_started_at,work_finished_at\n"
    finish += "finish,2024-03-04 08:00,2024-03-04 09:00,2024-03-04\n"
    project.file("inbox/work_orders/finish.csv", finish)
    table = project.build("failures").sort_values("occurred_at")
    return lambda vehicle: table[table["vehicle_id"] == vehicle].reset_index()


def test_a_pull_in_and_its_order_are_one_failure_restored_from_the_pull_in(failures):
    columns = ["kind", "repair_hours", "restore_hours", "evidence"]
    assert failures("near")[columns].values.tolist() == [["pull_in", 2, 6, "linked_by_time"]]


def test_an_order_is_claimed_from_two_hours_before_to_24_after(failures):
    assert failures("edges")["work_order_id"].tolist() == ["W2", "W3"]
    assert failures("outside")["evidence"].tolist() == ["order", "incident", "order"]


def test_a_roadcall_order_is_a_service_failure_and_a_repair_is_not(failures):
    assert failures("outside")["kind"].tolist() == ["shop", "roadcall", "roadcall"]


def test_orders_that_name_an_incident_add_up_and_it_takes_no_other(failures):
    incident, other = failures("named").to_dict("records")
    assert (incident["repair_hours"], incident["real_cost"]) == (3, 150)
    assert (other["kind"], other["work_order_id"]) == ("shop", "W8")


def test_an_incident_that_names_an_order_takes_it_however_late(failures):
    assert failures("names")[["evidence", "restore_hours"]].values.tolist() == [["linked_by_id", 5]]


def test_an_incident_that_names_an_absent_order_takes_no_other(failures):
    assert failures("lost")["evidence"].tolist() == ["incident", "order"]


def test_the_nearer_incident_gets_the_order(failures):
    assert failures("rivals")["evidence"].tolist() == ["incident", "linked_by_time"]


def test_an_incident_whose_nearest_order_is_claimed_takes_the_next(failures):
    assert failures("second")["work_order_id"].tolist() == ["W12", "W11"]


def test_with_no_time_an_order_of_the_same_or_next_day_is_claimed(failures):
    evidence = failures("days")["evidence"].value_counts().to_dict()
    assert evidence == {"linked_by_time": 2, "order": 2, "incident": 1}


def test_a_credit_is_no_failure_and_does_not_displace_the_repair(failures):
    assert failures("credit")["work_order_id"].tolist() == ["W14"]


def test_a_delay_that_is_not_mechanical_is_no_failure_and_hides_none(failures):
    assert failures("diverted")["kind"].tolist() == ["shop"]


def test_a_total_keeps_its_count_and_a_zero_is_no_failure(failures):
    assert failures("counted")["count"].tolist() == [3]


def test_an_open_order_is_a_failure_with_no_times(failures):
    [failure] = failures("open").to_dict("records")
    assert pd.isna(failure["repair_hours"]) and pd.isna(failure["restore_hours"])


def test_a_repair_across_the_spring_clock_change_is_an_hour_shorter(failures):
    assert failures("clocks")["restore_hours"].tolist() == [11]


def test_inspections_and_accidents_are_no_failures(failures):
    assert failures("planned").empty


def test_an_id_that_lost_its_zeros_still_links(failures):
    assert failures("zeros")["evidence"].tolist() == ["linked_by_id"]


def test_a_later_credit_lowers_the_cost_and_adds_no_downtime(failures):
    assert failures("refund")[["real_cost", "restore_hours"]].values.tolist() == [[70, 2]]


def test_a_closing_with_no_time_on_the_day_of_the_opening_is_that_days_end(failures):
    assert failures("same day")["restore_hours"].tolist() == [15]


def test_a_finish_with_no_time_gives_no_negative_repair(failures):
    assert failures("finish")["repair_hours"].isna().tolist() == [True]


def test_an_order_with_a_mistyped_closing_keeps_its_stated_hours(failures):
    hours = ["repair_hours", "restore_hours"]
    assert failures("mistyped")[hours].values.tolist() == [[2, 6], [3, 7]]
    assert failures("pending")[hours].isna().all(axis=None)
