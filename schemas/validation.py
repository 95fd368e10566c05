"""pandera schemas, derived from the declarations.

Bad rows have been set aside by named rule before this, so a failure here is a fault of ours.
"""

from functools import cache

import pandera.pandas as pandera
import pyarrow as pa
from pandas import BooleanDtype, StringDtype

from fleetlife.schemas.columns import Column, Table

_DTYPES = {
    "VARCHAR": StringDtype(na_value=float("nan")),
    "BOOLEAN": "boolean",
    "DATE": "datetime64[ms]",
    "TIMESTAMP": "datetime64[us]",
    "BIGINT": "int64",
    "DOUBLE": "float64",
}


@cache
def pandera_schema(table: Table) -> pandera.DataFrameSchema:
    """Column checks only: frame-level ones are about 100 times slower."""
    columns = {column.name: _pandera_column(column) for column in table.columns}
    return pandera.DataFrameSchema(columns, strict=True, name=table.name)


def validate(table: Table, batch: pa.Table) -> None:
    frame = batch.to_pandas(
        date_as_object=False,
        split_blocks=True,
        use_threads=False,
        types_mapper={pa.bool_(): BooleanDtype()}.get,
    )
    pandera_schema(table).validate(frame, inplace=True)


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
