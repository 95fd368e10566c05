"""Dagster's Celery executor, for more than one machine."""

import os

import dagster as dg

from fleetlife.schemas.errors import SettingsError


def celery_executor() -> dg.ExecutorDefinition:
    try:
        import dagster_celery
    except ImportError:
        raise SettingsError(
            'The Celery executor is not installed. In the checkout, run: pip install ".[celery]"'
        ) from None
    if not os.environ.get("FLEETLIFE_BROKER") or not os.environ.get("DAGSTER_HOME"):
        raise SettingsError(
            "The Celery executor needs FLEETLIFE_BROKER, the address of Redis, and a DAGSTER_HOME "
            "whose dagster.yaml names PostgreSQL as the storage. Set both on every machine."
        )
    broker = {"env": "FLEETLIFE_BROKER"}
    executor: dg.ExecutorDefinition = dagster_celery.celery_executor.configured(
        {"broker": broker, "backend": broker}
    )
    return executor
