import pandas as pd
from queries import Tables

MONTHS = pd.date_range("2000-01-01", "2024-12-01", freq="MS")
# Prices doubled at the start of 2020.
PRICES = pd.DataFrame({"month": MONTHS, "price_factor": 1.0 + (MONTHS.year < 2020)})


def car(key, model, year, **columns):
    return {"fleet": "cars", "vehicle_key": key, "model": model, "model_year": year} | columns


def test_a_sold_vehicle_with_no_price_takes_that_of_like_vehicles():
    sold = {"retired_on": "2022-01-01", "resale_price": 5000}
    vehicles = [
        car("old", "Neon", 2005, purchase_price=10_000),
        car("newer", "Neon", 2013, purchase_price=12_000),
        car("dear", "Tahoe", 2021, purchase_price=60_000),
        car("free", "Neon", 2012, purchase_price=0),
        car("own", "Neon", 2012, in_service_on="2013-01-01", purchase_price=14_000, **sold),
        car("like", "NEON", 2006, **sold),
        car("unlike", "Prius", 2012, **sold),
        car("ageless", "Neon", None, **sold),
    ]
    sales = Tables(vehicles=vehicles, price_levels=PRICES)["sales"].set_index("vehicle_key")
    columns = sales[["age_years", "purchase_price", "price_source"]].round()
    assert columns.T.to_dict("list") == {
        "own": [9, 28_000, "own"],
        "like": [16, 20_000, "model"],
        "unlike": [10, 26_000, "fleet"],
    }
