"""pandera schemas for the inputs and the outputs, derived from the declarations.

Bad rows have been set aside by named rule before this, so a failure here is a fault of ours.
"""

import sys
from functools import cache
from threading import Lock

import pandera.pandas as pandera
import pyarrow as pa
from pandas import BooleanDtype, StringDtype
from pandera.errors import SchemaError

from fleetlife.schemas.columns import FLEET, MONTH, STATUS, Column, Table

_DTYPES = {
    "VARCHAR": StringDtype(na_value=float("nan")),
    "BOOLEAN": "boolean",
    "DATE": "datetime64[ms]",
    "TIMESTAMP": "datetime64[us]",
    "BIGINT": "int64",
    "DOUBLE": "float64",
}
_ROUNDING = 1e-9
# pandera sets itself up on first use, and alters a schema while it validates with it.
_ONE_AT_A_TIME = Lock()


def validate(table: Table, batch: pa.Table) -> None:
    """Hands pandera the types of all columns, and the values of those that have a check."""
    with _ONE_AT_A_TIME:
        _validate_types(table, batch.schema)
        for column in table.columns:
            values = batch[column.name]
            if column.required or (_checks(column) and values.null_count < len(values)):
                series = _distinct(values).to_pandas(date_as_object=False)
                series.name = column.name
                _value_schema(column).validate(series, inplace=True)


@cache
def _validate_types(table: Table, schema: pa.Schema) -> None:
    types = [type.value_type if pa.types.is_dictionary(type) else type for type in schema.types]
    empty = pa.schema(zip(schema.names, types, strict=True)).empty_table()
    frame = empty.to_pandas(date_as_object=False, types_mapper={pa.bool_(): BooleanDtype()}.get)
    columns = {column.name: pandera.Column(_DTYPES[column.sql_type]) for column in table.columns}
    pandera.DataFrameSchema(columns, strict=True, name=table.name).validate(frame)


def _distinct(values: pa.ChunkedArray) -> pa.ChunkedArray:
    """Each check judges one value at a time, so a dictionary stands for the rows that use it."""
    if not pa.types.is_dictionary(values.type):
        return values
    null = pa.nulls(min(values.null_count, 1), values.type.value_type)
    return pa.chunked_array([*(chunk.dictionary for chunk in values.chunks), null])


@cache
def _value_schema(column: Column) -> pandera.SeriesSchema:
    return pandera.SeriesSchema(
        None, _checks(column), nullable=not column.required, name=column.name
    )


@cache
def _checks(column: Column) -> list[pandera.Check]:
    checks = []
    if column.choices:
        checks.append(pandera.Check.isin(column.choices))
    if column.minimum is not None:
        checks.append(pandera.Check.ge(column.minimum))
    return checks


def is_required(column: Column) -> bool:
    """In an output. An input may leave out the fleet, which is then worked out."""
    return column.required or column in (FLEET, MONTH, STATUS)


def faults_in(table: Table, rows: pa.Table) -> list[str]:
    """How an output differs from its declaration: in its key, or in the values of a column."""
    faults = []
    if len(rows.group_by(list(table.key), use_threads=False).aggregate([])) < len(rows):
        faults.append(f"two rows have the same {', '.join(table.key)}")
    for column in table.columns:
        values = rows[column.name]
        if values.null_count and is_required(column):
            faults.append(f"{column.name} lacks a value")
        # pandas cannot tell NULL from NaN, so the NULLs go first, and a NaN then fails as missing.
        elif (schema := _output_schema(column)) and values.null_count < len(values):
            try:
                with _ONE_AT_A_TIME:
                    schema.validate(values.drop_null().unique().to_pandas(), inplace=True)
            except SchemaError:
                problem = "has an unknown value" if column.choices else "is out of range"
                faults.append(f"{column.name} {problem}")
    return faults


@cache
def _output_schema(column: Column) -> pandera.SeriesSchema | None:
    if column.choices:
        return pandera.SeriesSchema(None, pandera.Check.isin(column.choices))
    if column.sql_type not in ("DOUBLE", "BIGINT"):
        return None
    return pandera.SeriesSchema(None, pandera.Check.in_range(*allowed_range(column)))


def allowed_range(column: Column) -> tuple[float, float]:
    """Its bounds, with room for rounding and none for infinity."""
    (low, high), largest = column.bounds, sys.float_info.max
    return max(low - _ROUNDING, -largest), min(high + _ROUNDING, largest)
