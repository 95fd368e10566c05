"""A program written against a release keeps working."""

import json
import pkgutil
from pathlib import Path

import dagster as dg
import pytest
from released.names import call_forms, offered

from fleetlife.schemas.tables.answers import ECONOMIC_LIFE


@pytest.fixture(params=sorted(Path(__file__).parent.glob("*.json")), ids=lambda path: path.stem)
def release(request):
    return json.loads(request.param.read_bytes())


def takes_the_same_calls(then, now):
    is_kept = [new in (old, f"{old}=") for old, new in zip(then, now, strict=False)]
    is_optional = [new.endswith("=") for new in now[len(then) :]]
    return len(now) >= len(then) and all(is_kept) and all(is_optional)


def test_functions_and_classes_take_the_same_calls(release):
    broken = []
    for name, (parameters, members) in release["python"].items():
        value = pkgutil.resolve_name(name)
        if not takes_the_same_calls(parameters, call_forms(value)):
            broken.append(name)
        broken += [f"{name}.{member}" for member in members if not hasattr(value, member)]
    assert broken == []


def test_no_command_flag_setting_column_or_export_is_gone(release, demo):
    today = offered(demo.root)
    names = release["names"]
    assert names.keys() <= today.keys()
    assert [(key, name) for key in names for name in names[key] if name not in today[key]] == []


def test_the_job_its_schedule_its_resource_and_its_assets_keep_their_names(release):
    from fleetlife.pipelines.definitions import defs

    assert defs.resolve_schedule_def("nightly").job_name == "recalibrate"
    job = defs.resolve_job_def("recalibrate")
    options = {"root": ".", "accept": True, "as_of": "2024-06-30"}
    dg.validate_run_config(job, {"resources": {"project": {"config": options}}})
    tables = {key.removeprefix("table ") for key in release["names"] if key.startswith("table ")}
    assert ECONOMIC_LIFE.name in tables
    assert set(map(dg.AssetKey, tables)) <= defs.resolve_asset_graph().get_all_asset_keys()
