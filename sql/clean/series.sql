-- The rows of {kind} that give no period_end, as numbered series of days. A series is one
-- vehicle's rows or one fleet's totals, whichever files they are in.
create or replace temp view open_ended as
select vehicle_id as logged_id, fleet as logged_fleet, period_start, is_monthly
from raw_{kind}
join (select source_file, is_monthly from surveyed_files where kind = '{kind}') using (source_file)
where period_end is null;

create or replace temp table series as
with spellings_found as (
    select logged_id, logged_fleet, max(day(period_start)) > 1 as is_mixed
    from open_ended
    group by all
)

select
    logged_id,
    logged_fleet,
    row_number() over (order by logged_id, logged_fleet) - 1 as series,
    dense_rank() over (order by folded(logged_fleet), logged_id is null) - 1 as series_group,
    is_mixed
from spellings_found;

create or replace temp view series_days as
select series, period_start - date '1970-01-01' as day, is_monthly
from open_ended
join series
    on open_ended.logged_id is not distinct from series.logged_id
    and open_ended.logged_fleet is not distinct from series.logged_fleet;
