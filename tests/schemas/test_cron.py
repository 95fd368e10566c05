import itertools

import dagster as dg
import pytest
from dagster._utils.schedules import cron_string_iterator  # What the daemon finds ticks with.

from fleetlife.schemas.settings.cron import is_cron_line

ITEMS = "* */5 */100 0 7 31 1-5 5-1 1-5/2 5/2 1#2 *#2 1-5#2 1#2,3#1 l l-5 5-l l/2 mon dec-jan *,1"
DAYS = ["1", "29", "30", "30,31", "31/2", "l"]
MONTHS = ["2", "feb,apr", "4,6", "2/12", "2-4", "2-4/2"]


def lines():
    for place, item in itertools.product(range(5), ITEMS.split()):
        yield " ".join(item if at == place else field for at, field in enumerate("02***"))
    for day, month, weekday in itertools.product(DAYS, MONTHS, ["*", "mon", "1#2"]):
        yield f"0 2 {day} {month} {weekday}"


@pytest.mark.filterwarnings("ignore:Found a cron schedule with an interval")
def test_dagster_takes_every_line_that_the_settings_take_and_finds_its_next_time():
    for line in filter(is_cron_line, lines()):
        dg.ScheduleDefinition(name="nightly", job_name="job", cron_schedule=line)
        assert next(cron_string_iterator(1.7e9, line, "America/Toronto")).timestamp() >= 1.7e9


@pytest.mark.parametrize(
    "line",
    [
        "@daily",
        "*/5 1-3,7 * jan mon-fri",
        "0 2 L * *",
        "0 2 * * MON#2",
        "0 2 29 2 *",
        "0 2 31 2-4 *",
    ],
)
def test_the_usual_lines_are_taken(line):
    assert is_cron_line(line)


@pytest.mark.parametrize("line", ["", "0 25 * * *", "0 2 * *", "0 2 31 apr *", "0 2#1 * * *"])
def test_a_line_that_would_never_fire_is_refused(line):
    assert not is_cron_line(line)
