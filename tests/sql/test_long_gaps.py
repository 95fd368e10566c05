import pandas as pd


def test_a_department_whose_last_order_was_years_ago_is_one_note(project):
    days = pd.date_range("2019-01-01", "2024-12-31", freq="2D")
    orders = [{"Fleet": "roads", "Date": day, "Type": "Repair"} for day in days]
    orders += [{"Fleet": "parks", "Date": day, "Type": "Repair"} for day in days if day.year < 2021]
    (note,) = project.logs(work_orders=orders).build("data_problems")["message"]
    assert note.startswith("parks has no work orders from January 2021 to December 2024")
