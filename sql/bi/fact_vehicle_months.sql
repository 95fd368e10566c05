-- One row per vehicle and month, and one with what a fleet's month has beyond its vehicles' sum.
with of_vehicles as not materialized (
    select
        fleet, vehicle_key, month, days as vehicle_days, distance, operating_hours, downtime_hours,
        upkeep_cost, garage,
        case when distance is not null then upkeep_cost * least(distance_days / nullif(days, 0), 1) end
            as driven_cost
    from main.vehicle_months
),

summed as (
    select fleet, month, sum(columns(* exclude (fleet, vehicle_key, month, garage)))
    from of_vehicles
    group by fleet, month
),

beyond as (
    select
        fleet,
        month,
        round(m.vehicles * m.days - coalesce(s.vehicle_days, 0), 6) as vehicle_days,
        round(m.distance - coalesce(s.distance, 0), 6) as distance,
        round(m.operating_hours - coalesce(s.operating_hours, 0), 6) as operating_hours,
        round(r.downtime_hours - coalesce(s.downtime_hours, 0), 6) as downtime_hours,
        c.corrective_cost + c.roadcall_cost + c.preventive_cost + c.overhaul_cost as fleet_cost,
        least((m.distance_to - m.distance_from + 1) / m.days, 1) as driven_share,
        round(case
            when distance_is_total then fleet_cost * driven_share - coalesce(s.driven_cost, 0)
            else (fleet_cost - coalesce(s.upkeep_cost, 0)) * driven_share
        end, 6) as driven_cost
    from main.fleet_months as m
    left join summed as s using (fleet, month)
    left join main.reliability_monthly as r using (fleet, month)
    left join main.costs_monthly as c using (fleet, month)
),

rated as (
    select
        fleet,
        month,
        -- Plain repair orders do not say which failures happened in service.
        service_known
            and fleet in (select member from main.kpis where dimension = 'fleet' and measure = 'mdbf')
            as rates_distance,
        failures_known as rates_hours,
        costs_known and not costs_pending and m.distance is not null as rates_cost,
        r.downtime_hours is not null and vehicles > 0 as rates_downtime
    from main.fleet_months as m
    join main.reliability_monthly as r using (fleet, month)
)

select
    f.month as date,
    f.fleet,
    vehicle_ref,
    vehicle_days,
    distance,
    operating_hours,
    case when rates_distance then distance end as mdbf_distance,
    case when rates_hours then operating_hours end as mtbf_operating_hours,
    case when rates_cost then distance end as cost_distance,
    case when rates_cost then driven_cost end as driven_upkeep_cost,
    case when rates_downtime then 24 * vehicle_days end as calendar_hours,
    case when rates_downtime then downtime_hours end as downtime_hours,
    f.garage
from (
    from of_vehicles
    union all by name
    from beyond
    where vehicle_days != 0 or distance != 0 or operating_hours != 0 or downtime_hours != 0
        or driven_cost != 0
) as f
join rated using (fleet, month)
join bi.dim_vehicle as d on d.fleet = f.fleet and d.vehicle_key is not distinct from f.vehicle_key
