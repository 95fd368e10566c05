"""Write the project folder of a simulated agency."""

from importlib.resources import files
from pathlib import Path
from string import Template

import duckdb
import numpy as np
import pandas as pd

from fleetlife.demo import dirt, ledgers
from fleetlife.demo.fleets import FLEETS
from fleetlife.demo.maintenance import simulate_maintenance
from fleetlife.demo.peers import simulated_peers
from fleetlife.demo.service import simulate_service, vehicles
from fleetlife.demo.shifts import shifted
from fleetlife.demo.truth import true_life
from fleetlife.schemas.inputs import INPUT_KINDS
from fleetlife.schemas.settings.loading import parse_settings
from fleetlife.schemas.settings.project import Settings

SEED = 1


def write_demo(root: Path, seed: int = SEED) -> None:
    """Write fleetlife.toml and the inbox. The same seed always gives the same files."""
    root.mkdir(parents=True, exist_ok=True)
    lives = "\n".join(f"#   {name}: {years} years" for name, years in true_lives().items())
    (root / "fleetlife.toml").write_text(_settings_text(lives), encoding="utf-8")
    simulated_peers().to_csv(root / "simulated_peers.csv", index=False, lineterminator="\n")
    with duckdb.connect() as db:
        for name, rows in _exports(_simulate(seed)).items():
            target = root / "inbox" / name
            target.parent.mkdir(parents=True, exist_ok=True)
            db.from_df(rows).write_csv(str(target))


def true_lives() -> dict[str, int]:
    """Each fleet's true economic life in years, from the simulator's own cost law."""
    settings = demo_settings()
    return {fleet.name: true_life(fleet, settings) for fleet in FLEETS}


def demo_settings() -> Settings:
    return parse_settings(_settings_text(""))


def _settings_text(lives: str) -> str:
    text = files("fleetlife.demo").joinpath("fleetlife.toml").read_text(encoding="utf-8")
    return Template(text).substitute(true_lives=lives)


def _simulate(seed: int) -> dict[str, pd.DataFrame]:
    """Each kind of log, for all fleets together and in order of time."""
    settings = demo_settings()
    logs: dict[str, list[pd.DataFrame]] = {kind: [] for kind in INPUT_KINDS}
    logs["price_index"].append(ledgers.price_index())
    for number, fleet in enumerate(FLEETS):
        random = np.random.default_rng([seed, number])
        service = simulate_service(fleet, settings.fleets[fleet.name], random)
        incidents, orders = simulate_maintenance(service, random)
        fuel_type = "electric" if fleet.products[0].name == "electricity" else "diesel"
        severity = incidents["vehicle_replaced"].map({True: "major", False: "other"})
        incidents["severity"] = severity.where(incidents["kind"] != "not_mechanical")
        logs["vehicles"].append(vehicles(service).assign(fuel_type=fuel_type))
        logs["incidents"].append(shifted(incidents, "occurred_at", service, seed))
        logs["work_orders"].append(shifted(orders, "opened_at", service, seed))
        logs["consumption"].append(ledgers.consumption(service, random))
        logs["financials"].append(ledgers.financials(service, random))
        if fleet.has_meters:
            logs["meters"].append(ledgers.meters(service))
        else:
            logs["usage"].append(ledgers.usage(service))
    return {
        kind: pd.concat(parts).sort_values(
            INPUT_KINDS[kind].dated_by, kind="stable", ignore_index=True
        )
        for kind, parts in logs.items()
    }


def _exports(logs: dict[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """The logs as an agency would have saved them, by path within the inbox."""
    random = np.random.default_rng(SEED)
    orders = logs["work_orders"]
    orders["work_order_id"] = "W" + (orders.index + 100_001).astype(str)
    logs["work_orders"] = dirt.soiled_orders(orders, random)
    logs["incidents"] = dirt.soiled_incidents(logs["incidents"], random)
    logs["meters"] = dirt.soiled_meters(logs["meters"], random)
    exports = {
        f"{kind}/{kind}.csv": rows[[c.name for c in INPUT_KINDS[kind].columns if c.name in rows]]
        for kind, rows in logs.items()
    }
    # Two exports that overlap by a week.
    orders = exports.pop("work_orders/work_orders.csv")
    exports["work_orders/2016-2023.csv"] = orders[orders["opened_at"] < "2024-01-01"]
    exports["work_orders/2024.csv"] = orders[orders["opened_at"] >= "2023-12-25"]
    return exports
