"""Set the plan, by department, beside the city's own replacement years.

fleetlife run examples/seattle --as-of 2015-07-31
python examples/seattle/against_the_city.py
"""

import json
from pathlib import Path

import pandas as pd

from fleetlife.api import open_project

FIRST_YEAR, LAST_YEAR = 2016, 2025


def by_department(
    vehicles: pd.DataFrame, replacement_plan: pd.DataFrame, capital_plan: pd.DataFrame
) -> pd.DataFrame:
    """Years are compared where the city gives one. Any after the plan count as the next year."""
    rows = replacement_plan.merge(vehicles[["fleet", "vehicle_key", "attributes"]])
    attributes = rows["attributes"].fillna("{}").map(json.loads)
    stated = pd.to_numeric(attributes.str.get("Estimated Replacement Year"))
    ours = rows["replace_year"].astype(float).fillna(LAST_YEAR + 1)
    theirs = stated.clip(FIRST_YEAR, LAST_YEAR + 1)
    years = pd.DataFrame(
        {
            "compared": 1,
            "ours_by_2025": ours <= LAST_YEAR,
            "the_citys_by_2025": theirs <= LAST_YEAR,
            "within_two_years": (ours - theirs).abs() <= 2,
        }
    )[stated > 0]
    bought = capital_plan[capital_plan["alternative"] == "base"].groupby("department")["price"]
    table = bought.agg(purchases="size", spend="sum").join(years.groupby(rows["department"]).sum())
    table.loc["all"] = table.sum()
    return table.sort_values("spend", ascending=False)


if __name__ == "__main__":
    project = open_project(Path(__file__).parent)
    tables = map(project.table, ("vehicles", "replacement_plan", "capital_plan"))
    print(by_department(*tables).to_string(float_format="{:,.0f}".format))
