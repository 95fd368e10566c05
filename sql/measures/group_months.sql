-- One row per group of vehicles and month. A fleet's groups add up to its row of fleet_months:
-- group 0 takes what is known only for the fleet as a whole.
with booked as (
    select
        fleet,
        month,
        total(booked_cost) as upkeep_cost,
        total_if(vehicle_group = 0, booked_cost) as upkeep_of_no_vehicle
    from order_tallies
    where kind in ('corrective', 'roadcall', 'preventive', 'overhaul')
    group by fleet, month
),

of_vehicles as (
    select
        fleet,
        vehicle_group,
        month,
        sum(days) as vehicle_days,
        total(distance) as distance,
        total(operating_hours) as operating_hours,
        total(downtime_hours) as downtime_hours,
        total_if(vehicle_months.distance is not null, on_days_measured(upkeep_cost, distance_days, days))
            as driven_upkeep_cost
    from vehicle_months
    join (select fleet, vehicle_key, vehicle_group from vehicle_groups) using (fleet, vehicle_key)
    group by fleet, vehicle_group, month
),

summed as (
    select fleet, month, sum(vehicle_days) as vehicle_days
    from of_vehicles
    group by fleet, month
),

wholes as (
    select
        fleet, month, days, distance, operating_hours, distance_is_total, hours_is_total,
        vehicles * days as vehicle_days,
        downtime_hours, upkeep_cost, upkeep_of_no_vehicle,
        days_from(distance_from, distance_to) as distance_days
    from fleet_months
    left join (select fleet, month, downtime_hours from fleet_totals) using (fleet, month)
    left join booked using (fleet, month)
),

split as (
    select
        fleet,
        vehicle_group,
        month,
        -- A stated count of vehicles may differ from those seen in the logs.
        abs(w.vehicle_days - s.vehicle_days) < 0.5 as is_counted_by_vehicle,
        if(is_counted_by_vehicle, v.vehicle_days, null) as vehicle_days,
        if(distance_is_total, null, v.distance) as distance,
        if(hours_is_total, null, v.operating_hours) as operating_hours,
        if(is_counted_by_vehicle, v.downtime_hours, null) as downtime_hours,
        if(distance_is_total, null, v.driven_upkeep_cost) as driven_upkeep_cost
    from of_vehicles as v
    join summed as s using (fleet, month)
    join wholes as w using (fleet, month)
),

remainders as (
    select
        fleet,
        0 as vehicle_group,
        month,
        round(w.vehicle_days - coalesce(s.vehicle_days, 0), 6) as vehicle_days,
        round(w.distance - coalesce(s.distance, 0), 6) as distance,
        round(w.operating_hours - coalesce(s.operating_hours, 0), 6) as operating_hours,
        round(w.downtime_hours - coalesce(s.downtime_hours, 0), 6) as downtime_hours,
        on_days_measured(if(distance_is_total, upkeep_cost, upkeep_of_no_vehicle), distance_days, days)
            as driven_upkeep_cost,
        s.month is null as has_no_vehicles
    from wholes as w
    left join (
        select fleet, month, total(columns('^vehicle_days$|^distance$|_hours$'))
        from split
        group by fleet, month
    ) as s using (fleet, month)
)

select * exclude (is_counted_by_vehicle) from split
union all by name
select * exclude (has_no_vehicles)
from remainders
where has_no_vehicles or vehicle_days != 0 or distance != 0 or operating_hours != 0
    or downtime_hours != 0 or driven_upkeep_cost != 0
