"""The price level of each month."""

from fleetlife.records.statements import statement
from fleetlife.schemas.tables.quality import FILE_COUNTS
from fleetlife.schemas.tables.records import PRICE_LEVELS
from fleetlife.storage.store import Session


def level_prices(session: Session) -> None:
    session.db.execute(statement("price_index"))
    session.write(PRICE_LEVELS, statement("price_levels"))
    counts = """
        select source_file as path, 'price_index' as kind, count_if(not holds) as rows_duplicate
        from index_rows
        group by source_file
    """
    session.write(FILE_COUNTS, counts, part=PRICE_LEVELS.name)
