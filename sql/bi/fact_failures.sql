-- One row per row of failures, with the part of it that stands behind each rate.
-- A failure enters a rate if its month is covered, and use is known on its day: its own vehicle's,
-- or the fleet's where it names no vehicle or the fleet reports totals.
with dated as (
    select
        *,
        date_trunc('month', occurred_at)::date as month,
        occurred_at::date as date,
        1::double as share
    from main.failures
    where date_precision != 'year'
    union all
    -- A year's count is spread over its months by their days.
    select
        yearly.*,
        make_date(year(occurred_at), number, 1) as month,
        month,
        day(last_day(month)) / dayofyear(make_date(year(occurred_at), 12, 31))
    from main.failures as yearly
    cross join range(1, 13) as months (number)
    where date_precision = 'year'
),

marked as (
    select
        f.*,
        f.vehicle_key is null or distance_is_total as by_fleet_distance,
        f.vehicle_key is null or hours_is_total as by_fleet_hours,
        case when by_fleet_distance then m.distance_from else v.distance_from end as distance_starts,
        case when by_fleet_distance then m.distance_to else v.distance_to end as distance_ends,
        case when by_fleet_hours then m.hours_from else v.hours_from end as hours_start,
        case when by_fleet_hours then m.hours_to else v.hours_to end as hours_end,
        -- One that has no day of its own needs only some use in its month.
        case when date_precision in ('time', 'day') then date end as day,
        service_known and coalesce(day, distance_ends) between distance_starts and distance_ends
            as has_distance,
        failures_known and coalesce(day, hours_end) between hours_start and hours_end as has_hours,
        share * count as events
    from dated as f
    left join main.fleet_months as m on m.fleet = f.fleet and m.month = f.month
    left join main.vehicle_months as v
        on v.fleet = f.fleet and v.vehicle_key = f.vehicle_key and v.month = f.month
)

select
    date, f.fleet, vehicle_ref,
    occurred_at, kind, severity, subsystem, f.garage, incident_id, work_order_id,
    events as failures,
    case when kind = 'shop' then 0 else events end as service_failures,
    case when has_distance then service_failures else 0 end as mdbf_failures,
    case when has_hours then events else 0 end as mtbf_failures,
    share * f.delay_minutes as delay_minutes,
    case when f.repair_hours is null then 0 else events end as repairs,
    share * f.repair_hours as repair_hours,
    case when f.restore_hours is null then 0 else events end as restores,
    share * f.restore_hours as restore_hours,
    share * f.real_cost as real_cost,
    source_file, source_sheet, source_row
from marked as f
join bi.dim_vehicle as d on d.fleet = f.fleet and d.vehicle_key is not distinct from f.vehicle_key
