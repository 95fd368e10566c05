-- One row per group of vehicles, month and measure: its numerator and denominator.
-- Each step lists what one table adds, as (measure, to the numerator, to the denominator).
with of_use as (
    select fleet, vehicle_group, garage, month, unnest([
        {measure: 'mdbf', numerator: distance, denominator: 0::double},
        ('major_mdbf', distance, 0),
        ('mtbf_hours', operating_hours, 0),
        ('availability', 24 * vehicle_days - coalesce(downtime_hours, 0), 24 * vehicle_days),
        ('cost_per_distance', driven_upkeep_cost, distance),
        ('cost_per_hour', operated_upkeep_cost, operating_hours)
    ], recursive := true)
    from group_months
),

zeros as (
    -- A group with no record in a month still has the month.
    select fleet, vehicle_group, garage, month, measure from group_months cross join measure_kinds
    where measure != 'share_past_benchmark'
),

failed as (
    select
        fleet, vehicle_group, garage, month,
        total(columns('failures$|^(repair|restore)(s|_hours)$|^delay_minutes$'))
    from failure_tallies
    group by fleet, vehicle_group, garage, month
),

rated as (
    -- Where use is known only for the whole fleet, its failures must stay with it.
    select fleet, garage, month, unnest([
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

with_use as (
    select distinct fleet, garage, month, measure from of_use where numerator > 0
),

of_rated_failures as (
    -- A failure stays in its own garage only if the other side of its rate is there too.
    select rated.* replace (with_use.garage as garage)
    from rated
    left join with_use
        on with_use.fleet = rated.fleet and with_use.garage = rated.garage
        and with_use.month = rated.month and with_use.measure = rated.measure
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
        ('scheduled_share', if(kind = 'preventive', visits, 0), case kind
            when 'preventive' then visits when 'overhaul' then 0 else orders
        end)
    ], recursive := true)
    from order_tallies
    where kind in ('corrective', 'roadcall', 'preventive', 'overhaul')
),

of_vehicles as (
    select
        fleet, vehicle_group, garage, month,
        'pm_on_time_share' as measure, on_time as numerator, on_time + missed as denominator
    from preventive_months
    union all
    select fleet, vehicle_group, garage, month, 'share_past_benchmark', vehicles_past, vehicles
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
