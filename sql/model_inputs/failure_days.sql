-- One row per fleet, garage, kind and day of the window that has a failure record.
with dated as (
    select
        fleet,
        coalesce(garage, 'unspecified') as garage,
        kind,
        occurred_at::date as day,
        date_precision,
        sum(count) as failures
    from failures
    cross join run_window
    where occurred_at >= date_trunc('year', window_start) and occurred_at < window_end + 1
    group by all
)

select fleet, garage, kind, day, false as is_month_total, sum(failures) as failures
from dated
cross join run_window
where date_precision in ('time', 'day') and day >= window_start
group by all
union
select fleet, garage, kind, unnest(months_of_record(day, date_precision)), true, null
from dated
where date_precision in ('month', 'year')
