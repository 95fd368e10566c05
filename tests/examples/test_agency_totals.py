"""`kpis` on public logs, against the publisher's totals and a plain count."""

import pandas as pd
import pytest
from projects import REAL_DATA, needs_real_data
from real_projects import lay_out


@needs_real_data
def test_new_york_s_agency_mdbf_is_its_published_one_wherever_the_file_adds_up(tmp_path):
    kpis = lay_out("new_york", tmp_path).build("kpis")
    ours = kpis.query("period == 'month' and dimension == 'agency' and measure == 'mdbf'")
    ours = ours.set_index("period_start")
    rows = pd.read_csv(REAL_DATA / "new_york_subway_mdbf.csv", thousands=",", parse_dates=["Month"])
    published = rows[rows["Car Class"] == "FLEET"].set_index("Month")["MDBF"].sort_index()
    assert len(ours) == len(published) == 105
    gaps = (ours["value"] - published).abs()
    # In these months the car classes' own rows do not add up to the FLEET row.
    assert gaps[gaps > 1].index.strftime("%Y-%m").tolist() == [
        "2016-06",
        "2019-01",
        "2019-05",
        "2020-03",
    ]
    classes = rows[~rows["Car Class"].isin(["FLEET", "ADIVISION", "BDIVISION"])].groupby("Month")
    plain = classes["Total Miles"].sum() / classes["Number of Failures"].sum()
    assert ours["value"].tolist() == pytest.approx(plain.tolist())


@needs_real_data
@pytest.mark.slow
def test_cincinnati_s_road_calls_by_department(tmp_path):
    def read(name):
        return pd.read_csv(REAL_DATA / "cincinnati" / name, sep=";", dtype=str)

    orders = (
        read("fact_work_orders.zip").merge(read("dim_job_type.csv")).merge(read("dim_asset.csv"))
    )
    calls = orders[
        orders["date_id"].between("20210701", "20220630")
        & orders["repair_reason_id"].isin(["R", "F"])
        & (orders["job_type"] != "PM")
    ]
    kpis = lay_out("cincinnati", tmp_path).build("kpis")
    year = kpis.query("period == 'fiscal_year' and fiscal_year == 2022")
    ours = year.query("measure == 'service_failures' and value > 0")
    ours = ours.set_index(["dimension", "member"])["value"]
    assert ours["agency", "all"] == len(calls)
    assert ours["department"].to_dict() == calls["department_name"].value_counts().to_dict()
    print(len(calls), calls["department_name"].value_counts().head(3))
