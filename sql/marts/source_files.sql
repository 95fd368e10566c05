-- One row per file and kind. A row that no task set aside was loaded.
with counted as (
    select
        path,
        kind,
        coalesce(sum(rows_read), 0) as rows_read,
        coalesce(sum(rows_duplicate), 0) as rows_duplicate,
        coalesce(sum(rows_skipped), 0) as rows_skipped,
        coalesce(sum(rows_rejected), 0) as rows_rejected
    from file_counts
    group by path, kind
)

select *, rows_read - rows_duplicate - rows_skipped - rows_rejected as rows_loaded
from counted
