"""The price level of each month."""

from fleetlife.records.statements import has_rows, statement
from fleetlife.schemas.inputs import INPUT_KINDS
from fleetlife.schemas.tables.quality import FILE_COUNTS
from fleetlife.schemas.tables.records import PRICE_LEVELS
from fleetlife.storage.store import Session


def level_prices(session: Session) -> None:
    first_days = "".join(
        f" union all select min({kind.dated_by})::date from {kind.raw.name}"
        for kind in INPUT_KINDS.values()
        if has_rows(session, kind.raw.name)
    )
    session.db.execute(statement("price_index"))
    session.write(PRICE_LEVELS, statement("price_levels", first_days=first_days))
    counts = """
        select source_file as path, 'price_index' as kind, count_if(not holds) as rows_duplicate
        from index_rows
        group by source_file
    """
    session.write(FILE_COUNTS, counts, part=PRICE_LEVELS.name)
