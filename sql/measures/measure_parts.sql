-- One row per group of vehicles, month and measure: its numerator and denominator.
-- Each step lists what one table adds, as (measure, to the numerator, to the denominator).
with of_use as (
    select fleet, vehicle_group, month, unnest([
        {measure: 'mdbf', numerator: distance, denominator: 0::double},
        ('major_mdbf', distance, 0),
        ('mtbf_hours', operating_hours, 0),
        ('availability', 24 * vehicle_days - coalesce(downtime_hours, 0), 24 * vehicle_days),
        ('cost_per_distance', driven_upkeep_cost, distance)
    ], recursive := true)
    from group_months
),

zeros as (
    -- A group with no record in a month still has the month.
    select fleet, vehicle_group, month, measure from group_months cross join measure_kinds
    where measure != 'share_past_benchmark'
),

failed as (
    select
        fleet, vehicle_group, garage, month,
        total(columns('failures$|^(repair|restore)(s|_hours)$|^delay_minutes$'))
    from failure_tallies
    group by fleet, vehicle_group, garage, month
),

of_rated_failures as (
    -- Where use is known only for the whole fleet, its failures must stay with it.
    select fleet, month, unnest([
        {measure: 'mdbf', denominator: mdbf_failures, vehicle_group: by_distance},
        ('major_mdbf', major_mdbf_failures, by_distance),
        ('mtbf_hours', mtbf_failures, if(hours_is_total, 0, vehicle_group))
    ], recursive := true)
    from (
        select *, if(distance_is_total, 0, vehicle_group) as by_distance
        from failed
        join fleet_months using (fleet, month)
    )
),

of_failures as (
    select fleet, vehicle_group, garage, month, unnest([
        {measure: 'mean_repair_hours', numerator: repair_hours, denominator: repairs},
        ('mean_restore_hours', restore_hours, restores),
        ('delay_minutes', delay_minutes, 0),
        ('failures', failures, 0),
        ('service_failures', service_failures, 0),
        ('major_failures', major_failures, 0),
        ('other_failures', other_failures, 0),
        ('unclassified_failures', unclassified_failures, 0)
    ], recursive := true)
    from failed
),

of_orders as (
    select fleet, vehicle_group, garage, month, unnest([
        {measure: 'upkeep_cost', numerator: booked_cost, denominator: 0::double},
        ('scheduled_share', if(kind = 'preventive', orders, 0), if(kind = 'overhaul', 0, orders))
    ], recursive := true)
    from order_tallies
    where kind in ('corrective', 'roadcall', 'preventive', 'overhaul')
),

of_vehicles as (
    select
        fleet, vehicle_group, month,
        'pm_on_time_share' as measure, visits_on_time as numerator, visits as denominator
    from preventive_months
    union all
    select fleet, vehicle_group, month, 'share_past_benchmark', vehicles_past, vehicles
    from benchmark_months
)

select
    fleet, vehicle_group, garage, month, measure,
    total(coalesce(numerator, 0)) as numerator,
    total(coalesce(denominator, 0)) as denominator
from (
    from of_use
    union all by name from zeros
    union all by name from of_rated_failures
    union all by name from of_failures
    union all by name from of_orders
    union all by name from of_vehicles
)
group by fleet, vehicle_group, garage, month, measure
