-- One row per row of failures, with the part of it that stands behind each rate.
-- A failure enters a rate if its month is covered, and use is known on its day: its own vehicle's,
-- or the fleet's where it names no vehicle or the fleet reports totals.
with marked as (
    select
        f.*,
        f.vehicle_key is null or m.distance_is_total as by_fleet_distance,
        f.vehicle_key is null or m.hours_is_total as by_fleet_hours,
        if(by_fleet_distance, m.distance_from, v.distance_from) as distance_starts,
        if(by_fleet_distance, m.distance_to, v.distance_to) as distance_ends,
        if(by_fleet_hours, m.hours_from, v.hours_from) as hours_start,
        if(by_fleet_hours, m.hours_to, v.hours_to) as hours_end,
        -- One that has no day of its own needs only some use in its month.
        case when date_precision in ('time', 'day') then occurred_at::date end as day,
        service_known and coalesce(day, distance_ends) between distance_starts and distance_ends
            as has_distance,
        failures_known and coalesce(day, hours_end) between hours_start and hours_end as has_hours
    from (
        -- A year's count is spread over its months by their days.
        select
            *,
            if(date_precision = 'year', day(last_day(month)) / dayofyear(make_date(year(month), 12, 31)), 1)
                as share
        from (
            select *, date_trunc('month', occurred_at)::date as month
            from main.failures
            where date_precision != 'year'
            union all
            select failures.*, make_date(year(occurred_at), number, 1)
            from main.failures
            cross join range(1, 13) as months (number)
            where date_precision = 'year'
        )
    ) as f
    left join main.fleet_months as m on m.fleet = f.fleet and m.month = f.month
    left join main.vehicle_months as v
        on v.fleet = f.fleet and v.vehicle_key = f.vehicle_key and v.month = f.month
)

select
    if(date_precision = 'year', month, occurred_at::date) as date,
    f.fleet,
    vehicle_ref,
    occurred_at, kind, severity, subsystem, f.garage, incident_id, work_order_id,
    share * count as failures,
    if(kind = 'shop', 0, failures) as service_failures,
    if(has_distance, service_failures, 0) as mdbf_failures,
    if(has_hours, failures, 0) as mtbf_failures,
    share * delay_minutes as delay_minutes,
    if(f.repair_hours is null, 0, failures) as repairs,
    share * f.repair_hours as repair_hours,
    if(f.restore_hours is null, 0, failures) as restores,
    share * f.restore_hours as restore_hours,
    share * real_cost as real_cost,
    source_file, source_sheet, source_row
from marked as f
join bi.dim_vehicle as d on d.fleet = f.fleet and d.vehicle_key is not distinct from f.vehicle_key
