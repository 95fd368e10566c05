-- One row: where a new version of an export begins, by each row's date and by its latest date. An
-- export of orders may go by either. Before that start, the stored rows are far more than the new.
-- A few rows may linger there, as open orders do. If many would, it begins with its first row.
create or replace table export_start as
with weighed as (
    unpivot (
        select moment, last_moment, 0 as is_new from old_records
        union all
        select moment, last_moment, 1 from new_records
    ) on moment, last_moment into name clock value time
),

running as (
    select
        clock, time, sum(is_new) as new_rows,
        coalesce(sum(sum(1 - 3 * is_new)) over earlier, 0) as lead,
        coalesce(sum(sum(is_new)) over earlier, 0) as lingering
    from weighed
    group by clock, time
    window earlier as (
        partition by clock order by time rows between unbounded preceding and 1 preceding
    )
),

starts as (
    select clock, if(
        first(lingering order by lead desc, time) <= greatest(1, sum(new_rows) / 10),
        first(time order by lead desc, time), min(time)
    ) as start
    from running
    where new_rows > 0
    group by clock
)

select
    max(start) filter (clock = 'moment') as start,
    max(start) filter (clock = 'last_moment') as last_start
from starts
