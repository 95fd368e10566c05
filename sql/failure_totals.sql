-- One row per fleet and month with failures; in the window, per subsystem too.
with dated as (
    select
        *,
        date_precision = 'year' as is_year,
        -- A failure dated by its month or year has no day of its own.
        case when date_precision in ('time', 'day') then occurred_at::date end as day,
        unnest(months_stood_for(month_of(occurred_at), date_precision = 'year')) as month
    from failures
),

exposed as (
    -- A failure enters a rate only on a day that the rate's exposure covers: its own vehicle's, or
    -- the fleet's where it has no vehicle or the fleet reports totals.
    select
        f.*,
        month_share(f.month, is_year) as share,
        share * count as events,
        if(kind = 'shop', 0, events) as service_events,
        if(
            f.vehicle_key is null or whole.distance_is_total,
            is_exposed(day, whole.distance_from, whole.distance_to),
            is_exposed(day, own.distance_from, own.distance_to)
        ) as has_distance,
        if(
            f.vehicle_key is null or whole.hours_is_total,
            is_exposed(day, whole.hours_from, whole.hours_to),
            is_exposed(day, own.hours_from, own.hours_to)
        ) as has_hours
    from dated as f
    left join exposure_months as own
        on own.fleet = f.fleet and own.vehicle_key = f.vehicle_key and own.month = f.month
    left join (from exposure_months where vehicle_key is null) as whole
        on whole.fleet = f.fleet and whole.month = f.month
)

select
    fleet,
    month,
    case when month between window_start and window_end then coalesce(subsystem, 'unspecified') end
        as subsystem,
    total(events) as failures,
    total(service_events) as service_failures,
    total(if(kind = 'roadcall', events, 0)) as roadcalls,
    total(if(kind = 'pull_in', events, 0)) as pull_ins,
    total(if(has_distance, service_events, 0)) as mdbf_failures,
    total(if(has_hours, events, 0)) as mtbf_failures,
    total(if(has_hours, service_events, 0)) as service_mtbf_failures,
    total(if(evidence = 'order', 0, events)) as incidents,
    total(if(evidence in ('order', 'incident'), 0, events)) as matched_incidents,
    total(if(repair_hours is null, 0, events)) as repairs,
    total(share * repair_hours) as repair_hours,
    total(if(restore_hours is null, 0, events)) as restores,
    total(share * restore_hours) as restore_hours,
    total(share * real_cost) as real_cost
from exposed
cross join run_window
where month <= as_of
group by all
