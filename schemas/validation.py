"""pandera schemas, derived from the declarations.

Bad rows have been set aside by named rule before this, so a failure here is a fault of ours.
"""

from dataclasses import replace
from functools import cache, lru_cache
from threading import Lock

import pandera.pandas as pandera
import pyarrow as pa
from pandas import BooleanDtype, DataFrame, StringDtype

from fleetlife.schemas.columns import Column, Table

_DTYPES = {
    "VARCHAR": StringDtype(na_value=float("nan")),
    "BOOLEAN": "boolean",
    "DATE": "datetime64[ms]",
    "TIMESTAMP": "datetime64[us]",
    "BIGINT": "int64",
    "DOUBLE": "float64",
}
# pandera alters a schema while it validates with it.
_ONE_AT_A_TIME = Lock()


@cache
def pandera_schema(table: Table) -> pandera.DataFrameSchema:
    """Column checks only: frame-level ones are about 100 times slower."""
    columns = {column.name: _pandera_column(column) for column in table.columns}
    return pandera.DataFrameSchema(columns, strict=True, name=table.name)


def validate(table: Table, batch: pa.Table) -> None:
    """Hands pandera the types of all columns, and the values of those that have a check.

    Each check judges one value at a time, so a dictionary stands for the rows that use it.
    """
    with _ONE_AT_A_TIME:
        _validate_types(table, batch.schema)
        plain = []
        for column in table.columns:
            values = batch[column.name]
            has_check = bool(column.choices) or column.minimum is not None
            if not (column.required or (has_check and values.null_count < len(values))):
                continue
            if pa.types.is_dictionary(values.type):
                labels = {
                    label for chunk in values.chunks for label in chunk.dictionary.to_pylist()
                }
                null = {None} if values.null_count else set()
                _validate_labels(table, column.name, frozenset(labels | null))
            else:
                plain.append(column.name)
        _validate_columns(table, batch.select(plain))


@cache
def _validate_types(table: Table, schema: pa.Schema) -> None:
    types = [type.value_type if pa.types.is_dictionary(type) else type for type in schema.types]
    empty = pa.schema(zip(schema.names, types, strict=True)).empty_table()
    pandera_schema(table).validate(_frame(empty), inplace=True)


@lru_cache(256)
def _validate_labels(table: Table, name: str, labels: frozenset[str | None]) -> None:
    _validate_columns(table, pa.table({name: pa.array(list(labels), pa.string())}))


def _validate_columns(table: Table, batch: pa.Table) -> None:
    part = replace(table, columns=tuple(map(table.column, batch.column_names)))
    pandera_schema(part).validate(_frame(batch), inplace=True)


def _frame(batch: pa.Table) -> DataFrame:
    return batch.to_pandas(
        date_as_object=False,
        split_blocks=True,
        use_threads=False,
        types_mapper={pa.bool_(): BooleanDtype()}.get,
    )


def _pandera_column(column: Column) -> pandera.Column:
    checks = []
    if column.choices:
        checks.append(pandera.Check.isin(column.choices))
    if column.minimum is not None:
        checks.append(pandera.Check.ge(column.minimum))
    return pandera.Column(
        _DTYPES[column.sql_type],
        checks,
        nullable=not column.required,
        description=column.description,
    )
