"""Random logs in which as much as possible happens around the end of the past.

They end in June 2024. With a window of two months, the recent era begins on 1 April.
"""

import random
from datetime import date, datetime, timedelta

import pandas as pd

LINE = datetime(2024, 4, 1)
SETTINGS = 'timezone = "{}"\n[calibration]\nwindow_months = {}\n[economics]\nlabor_rate = 80\n'
VEHICLES = [str(number) for number in range(1, 13)]


# What chance seldom gives: two incidents that want one order, and quarters dated by their ends.
RIVALS = "vehicle_id,occurred_at\n13,2024-03-31 23:30\n13,2024-04-01 01:00\n"
WANTED = "vehicle_id,opened_at,closed_at\n13,2024-04-01 00:05,2024-04-01 06:00\n"
QUARTERS = "vehicle_id,fleet,period_start,distance\n" + "".join(
    f"14,van,{day.date()},900\n" for day in pd.date_range("2022-05-01", "2024-05-31", freq="QE-MAY")
)
# And a batch of repairs on each side of the line.
BATCHES = "vehicle_id,fleet,opened_at,total_cost\n" + "".join(
    f"{number},taxi,{day},50\n" for day in ("2024-03-31", "2024-04-01") for number in range(21, 26)
)


def moment(draw):
    """Half fall within six days of the line."""
    days = draw.uniform(-6, 6) if draw.random() < 0.5 else draw.uniform(-120, 75)
    return LINE + timedelta(hours=round(24 * days))


def maybe(draw, chance, value):
    return value if draw.random() < chance else None


def order(draw, number):
    opened = moment(draw)
    hours = draw.choices([2, 9, 30, 200, 1500, 4000], [60, 60, 60, 30, 10, 1])[0]
    return {
        "work_order_id": maybe(draw, 0.9, f"W{number}"),
        "vehicle_id": maybe(draw, 0.97, draw.choice(VEHICLES)),
        "fleet": "bus",
        "opened_at": opened,
        "closed_at": maybe(draw, 0.9, opened + timedelta(hours=hours)),
        "downtime_hours": maybe(draw, 0.1, hours / 2),
        "kind": draw.choice(["corrective"] * 4 + ["roadcall", "preventive", "overhaul"]),
        "subsystem": draw.choice(["engine", "Engine", "doors"]),
        "incident_id": maybe(draw, 0.02, f"I{draw.randrange(150)}"),
        "labor_hours": maybe(draw, 0.3, 2),
        "total_cost": draw.randrange(-20, 500),
        "odometer": maybe(draw, 0.05, 50_000 + 90 * (opened - LINE).days),
        "status": "closed",
    }


def incident(draw, number):
    return {
        "incident_id": maybe(draw, 0.9, f"I{number}"),
        "vehicle_id": draw.choice(VEHICLES),
        "occurred_at": moment(draw),
        "kind": draw.choice(["roadcall", "pull_in", "breakdown", "not_mechanical"]),
        "work_order_id": maybe(draw, 0.02, f"W{draw.randrange(300)}"),
    }


def usage(draw):
    """Each vehicle has its own rhythm. Some periods are dated by their ends."""
    rhythms = ["MS", "MS", "ME", "QS-MAR", "QE-MAY", "W", "D"]
    return [
        {"vehicle_id": vehicle, "period_start": day.date(), "distance": draw.randrange(50, 900)}
        for vehicle in VEHICLES[2:]
        for day in pd.date_range("2023-02-01", "2024-05-31", freq=draw.choice(rhythms))
        if day >= pd.Timestamp("2024-04-01") - timedelta(days=draw.choice([400, 400, 100]))
    ]


def periods(draw):
    """Stated periods that overlap each other and the line, for vehicles and for the fleet."""
    starts = [moment(draw).date() for _ in range(25)]
    return [
        {
            "vehicle_id": maybe(draw, 0.8, draw.choice(VEHICLES[:4])),
            "fleet": "bus",
            "period_start": start,
            "period_end": min(start + timedelta(draw.choice([0, 6, 29, 90])), date(2024, 6, 15)),
            "distance": draw.randrange(50, 900),
            "operating_hours": maybe(draw, 0.5, 10),
        }
        for start in starts
    ]


def roster(draw):
    return [
        {
            "vehicle_id": vehicle,
            "fleet": "bus",
            "garage": draw.choice("NS"),
            "in_service_on": draw.choice(["2015-01-01", "2023-12-10", "2024-03-20", "2024-04-10"]),
            "retired_on": maybe(draw, 0.3, draw.choice(["2024-04-20", "2024-05-15"])),
        }
        for vehicle in VEHICLES[1:]
    ]


def again(draw, rows, dated_by, amount):
    """Some of the rows once more: as they were, with another amount, or a few days later."""
    changes = [{}, {}, {amount: draw.randrange(1, 99)}]
    return [
        row | draw.choice([*changes, {dated_by: row[dated_by] + timedelta(days=3)}])
        for row in draw.sample(rows, len(rows) // 10)
    ]


class TangledLogs:
    def __init__(self, project, seed, window_months=2):
        self.project, self.draw, self.window_months = project, random.Random(seed), window_months
        draw = self.draw
        self.orders = [order(draw, number) for number in range(300)]
        self.orders += again(draw, self.orders, "opened_at", "total_cost")
        self.incidents = [incident(draw, number) for number in range(150)]
        self.usage = usage(draw)
        fuel = [
            {"vehicle_id": draw.choice(VEHICLES), "consumed_on": moment(draw).date()}
            | {"product": "fuel", "quantity": 9, "cost": 30}
            for _ in range(40)
        ]
        project.settings(SETTINGS.format("Europe/Paris", window_months))
        project.logs(vehicles=roster(draw), usage=self.usage, consumption=fuel)
        project.file("inbox/usage/periods.csv", periods(draw))
        project.file("inbox/usage/quarters.csv", QUARTERS)
        project.file("inbox/incidents/rivals.csv", RIVALS)
        project.file("inbox/work_orders/wanted.csv", WANTED)
        project.file("inbox/work_orders/batches.csv", BATCHES)
        self._by_month("work_orders", self.orders, "opened_at")
        self._by_month("incidents", self.incidents, "occurred_at")

    def _by_month(self, kind, rows, dated_by):
        """Each export runs from the 20th to the 20th, and repeats a day of the next."""
        for start in pd.date_range("2023-11-01", "2024-06-01", freq="MS") + timedelta(19):
            end = start + pd.DateOffset(months=1, days=1)
            if found := [row for row in rows if start <= row[dated_by] < end]:
                self.project.file(f"inbox/{kind}/{start:%Y-%m}.csv", found)

    def add_a_day(self, day=20):
        night = {"opened_at": datetime(2024, 6, day, 9), "closed_at": None, "incident_id": None}
        known = {"vehicle_id": "5", "subsystem": "engine", "odometer": None}
        rows = [order(self.draw, 100 * day + row) | night | known for row in range(3)]
        self.project.file(f"inbox/work_orders/day {day}.csv", rows)

    def reach_july(self):
        self.project.file("inbox/incidents/july.csv", "vehicle_id,occurred_at\n5,2024-07-02\n")

    def restate_orders(self):
        rows = again(self.draw, self.orders, "opened_at", "total_cost")
        self.project.file(f"inbox/work_orders/again {self.draw.randrange(2)}.csv", rows)

    def restate_orders_with_no_id(self):
        rows = [row | {"work_order_id": None} for row in self.orders[:60]]
        self.project.file("inbox/work_orders/unnumbered 1.csv", rows)
        later = [row | self.draw.choice([{}, {"total_cost": 77}]) for row in rows]
        self.project.file("inbox/work_orders/unnumbered 2.csv", later)

    def restate_usage(self):
        rows = again(self.draw, self.usage, "period_start", "distance")
        self.project.file("inbox/usage/again.csv", rows)

    def cancel_orders(self):
        rows = [row | {"status": "cancelled"} for row in self.draw.sample(self.orders, 9)]
        self.project.file("inbox/work_orders/void.csv", rows)

    def name_old_incidents(self):
        late = {"opened_at": datetime(2024, 6, 10), "closed_at": None}
        rows = [order(self.draw, 900 + n) | late | {"incident_id": f"I{n}"} for n in range(9)]
        self.project.file("inbox/work_orders/late.csv", rows)

    def add_a_long_chain(self):
        """Incidents and orders in turn for ten weeks, so that the first pair decides the last."""
        times = [LINE - timedelta(days=60)]
        for step in range(999):
            times.append(times[-1] + timedelta(minutes=95, seconds=step))
        for kind, column, moments in (
            ("work_orders", "opened_at", times[::2]),
            ("incidents", "occurred_at", times[1::2]),
        ):
            self.project.file(f"inbox/{kind}/chain.csv", {"vehicle_id": 15, column: moments})

    def add_a_years_total(self):
        self.project.file("inbox/incidents/year.csv", "vehicle_id,occurred_at,count\n4,2023,50\n")

    def leave_a_backlog_open(self):
        """From March on, so that it lies in both eras."""
        rows = [
            {"vehicle_id": 31, "fleet": "tram", "opened_at": day}
            | ({"closed_at": day + timedelta(hours=5), "total_cost": 70} if day.year < 2024 else {})
            for day in pd.date_range("2023-09-01", "2024-06-14")
            if day.month not in (1, 2)
        ]
        self.project.file("inbox/work_orders/backlog.csv", rows)
        used = {"vehicle_id": 31, "fleet": "tram", "period_start": "2023-09-01"}
        used |= {"period_end": "2024-06-14", "distance": 9000}
        self.project.file("inbox/usage/tram.csv", [used])

    def change_the_roster(self):
        self.project.logs(vehicles=roster(self.draw))

    def change_the_zone(self):
        self.project.settings(SETTINGS.format("UTC", self.window_months))

    def add_prices(self):
        self.project.logs(price_index="month,index_value\n2023-12,100\n2024-05,110\n")

    def remove_a_file(self):
        self._any_log().unlink()

    def rename_a_file(self):
        path = self._any_log()
        path.rename(path.with_name(f"0 {path.name}"))

    def edit_a_file(self):
        path = self._any_log()
        lines = path.read_text().splitlines(keepends=True)
        path.write_text("".join(lines[:1] + lines[2:]))

    def _any_log(self):
        return self.draw.choice(sorted(self.project.root.glob("inbox/[iuw]*/*.csv")))


EDITS = [
    TangledLogs.add_a_day,
    TangledLogs.reach_july,
    TangledLogs.restate_orders,
    TangledLogs.restate_orders_with_no_id,
    TangledLogs.restate_usage,
    TangledLogs.cancel_orders,
    TangledLogs.name_old_incidents,
    TangledLogs.add_a_long_chain,
    TangledLogs.add_a_years_total,
    TangledLogs.leave_a_backlog_open,
    TangledLogs.change_the_roster,
    TangledLogs.change_the_zone,
    TangledLogs.add_prices,
    TangledLogs.remove_a_file,
    TangledLogs.rename_a_file,
    TangledLogs.edit_a_file,
]
