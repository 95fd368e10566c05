-- One row per vehicle and month with failures.
with spread as (
    select *, month_share(month, is_year) as share, share * count as events
    from (
        select
            *,
            date_precision = 'year' as is_year,
            unnest(months_of_record(occurred_at, date_precision)) as month
        from failures
        where vehicle_key is not null
    )
)

select
    fleet,
    vehicle_key,
    vehicle_id,
    month,
    total(events) as failures,
    total_if(kind != 'shop', events) as service_failures,
    total_if(kind = 'roadcall', events) as roadcalls,
    total_if(kind = 'pull_in', events) as pull_ins,
    total(share * restore_hours) as restore_hours
from spread
where month <= (from as_of)
group by all
