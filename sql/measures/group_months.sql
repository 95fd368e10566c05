-- One row per group of vehicles, garage and month. A fleet's groups add up to its row of
-- fleet_months: group 0 takes what is known only for the fleet as a whole.
with booked as (
    select
        fleet, month, garage,
        total(booked_cost) as upkeep_cost,
        total_if(vehicle_group = 0, booked_cost) as upkeep_of_no_vehicle
    from order_tallies
    where kind in ('corrective', 'roadcall', 'preventive', 'overhaul')
    group by fleet, month, garage
),

of_vehicles as (
    select
        fleet, vehicle_group, month,
        coalesce(shares.garage, own.garage) as garage,
        total(days * coalesce(share, 1)) as vehicle_days,
        total(distance * coalesce(share, 1)) as distance,
        total(operating_hours * coalesce(hours_share, 1)) as operating_hours,
        total(downtime_hours * coalesce(share, 1)) as downtime_hours,
        total_if(
            own.distance is not null,
            on_days_measured(upkeep_cost, distance_days, days) * coalesce(share, 1)
        ) as driven_upkeep_cost,
        total_if(
            own.operating_hours is not null,
            on_days_measured(upkeep_cost, hours_days, days) * coalesce(hours_share, 1)
        ) as operated_upkeep_cost
    from vehicle_months as own
    join (select fleet, vehicle_key, vehicle_group from vehicle_groups) using (fleet, vehicle_key)
    left join garage_shares as shares using (fleet, vehicle_key, month)
    group by all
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
        downtime_hours,
        days_from(distance_from, distance_to) as distance_days,
        days_from(hours_from, hours_to) as hours_days
    from fleet_months
    left join (select fleet, month, downtime_hours from fleet_totals) using (fleet, month)
),

split as (
    select
        fleet, vehicle_group, garage, month,
        -- A stated count of vehicles may differ from those seen in the logs.
        abs(w.vehicle_days - s.vehicle_days) < 0.5 as is_counted_by_vehicle,
        if(is_counted_by_vehicle, v.vehicle_days, null) as vehicle_days,
        if(distance_is_total, null, v.distance) as distance,
        if(hours_is_total, null, v.operating_hours) as operating_hours,
        if(is_counted_by_vehicle, v.downtime_hours, null) as downtime_hours,
        if(distance_is_total, null, v.driven_upkeep_cost) as driven_upkeep_cost,
        if(hours_is_total, null, v.operated_upkeep_cost) as operated_upkeep_cost
    from of_vehicles as v
    join summed as s using (fleet, month)
    join wholes as w using (fleet, month)
),

remainders as (
    select
        fleet,
        month,
        round(w.vehicle_days - coalesce(s.vehicle_days, 0), 6) as vehicle_days,
        round(w.distance - coalesce(s.distance, 0), 6) as distance,
        round(w.operating_hours - coalesce(s.operating_hours, 0), 6) as operating_hours,
        round(w.downtime_hours - coalesce(s.downtime_hours, 0), 6) as downtime_hours,
        s.month is null as has_no_vehicles
    from wholes as w
    left join (
        select fleet, month, total(columns('^vehicle_days$|^distance$|_hours$'))
        from split
        group by fleet, month
    ) as s using (fleet, month)
),

fleet_shares as (
    select * exclude (vehicle_key) from garage_shares where vehicle_key is null
),

-- The use of a whole fleet goes to the garages that its totals name, and so does their upkeep.
of_fleets as (
    select fleet, month, null::text as garage, vehicle_days, downtime_hours
    from remainders
    where vehicle_days != 0 or downtime_hours != 0
        or (has_no_vehicles and (fleet, month) not in (select (fleet, month) from fleet_shares))
    union all by name
    select
        fleet, month, garage,
        distance * coalesce(share, 1) as distance,
        operating_hours * coalesce(hours_share, 1) as operating_hours
    from remainders
    left join fleet_shares using (fleet, month)
    where has_no_vehicles or remainders.distance != 0 or remainders.operating_hours != 0
    union all by name
    select
        fleet, month, fleet_shares.garage,
        on_days_measured(if(distance_is_total, upkeep_cost, upkeep_of_no_vehicle), distance_days, days)
            as driven_upkeep_cost,
        on_days_measured(if(hours_is_total, upkeep_cost, upkeep_of_no_vehicle), hours_days, days)
            as operated_upkeep_cost
    from booked
    join wholes using (fleet, month)
    left join fleet_shares using (fleet, month, garage)
    where driven_upkeep_cost != 0 or operated_upkeep_cost != 0
)

select * exclude (is_counted_by_vehicle) from split
union all by name
select fleet, 0 as vehicle_group, garage, month, total(columns(* exclude (fleet, garage, month)))
from of_fleets
group by fleet, garage, month
