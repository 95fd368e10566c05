-- One row per fleet and month of its life in the logs: what is known, and how much it ran.
with covered as (
    select
        fleet,
        month,
        bool_or(kind = 'incidents') as incidents_known,
        bool_or(kind = 'work_orders') as orders_known
    from (
        from fleet_calendar
        join log_spans on month between first_month and log_spans.last_day
    )
    anti join missing_months using (fleet, kind, month)
    group by all
),

failure_logs as (
    -- A log in which a fleet has no failures cannot leave a hole in its failures.
    select
        fleet,
        sum(incidents) > 0 as needs_incidents,
        max(failures - incidents) > 1e-6 as needs_orders,
        max(service_failures - incidents) > 1e-6 as service_needs_orders
    from fleet_totals
    group by fleet
),

costed as (
    select fleet, month, costed_orders > 0 as has_costs from fleet_totals
),

flagged as (
    select
        * exclude (incidents_known, orders_known, is_counted),
        coalesce(is_counted, covered.incidents_known, false) as incidents_known,
        -- A sum covers its period, wherever in it the log's span begins or ends.
        coalesce(is_booked, covered.orders_known, false) as orders_known,
        is_booked is not null as is_lumped,
        count(incidents) over (partition by fleet) > 0 as has_incidents,
        -- A log of overhauls alone says nothing about failures.
        coalesce(max(orders) over () > 0, false) as logs_repairs,
        coalesce(bool_or(has_costs) over (partition by fleet), false) as ever_has_costs
    from fleet_calendar
    left join covered using (fleet, month)
    left join failure_logs using (fleet)
    left join costed using (fleet, month)
    left join (select fleet, month, is_booked from lump_months) using (fleet, month)
    left join (select fleet, month, is_counted from counted_months) using (fleet, month)
)

select
    fleet,
    month,
    days,
    last_day(month) > as_of as is_partial,
    month between window_start and window_end as in_window,
    incidents_known,
    orders_known,
    orders_known and (is_lumped or coalesce(has_costs, ever_has_costs)) as costs_known,
    (fleet, month) in (select (fleet, month) from pending_months) as costs_pending,
    -- A sum does not say how many failures it paid for.
    case
        when is_lumped then has_incidents and incidents_known and not service_needs_orders
        when service_needs_orders then orders_known and (incidents_known or not needs_incidents)
        when has_incidents then incidents_known
        else incidents_known or (orders_known and logs_repairs)
    end as service_known,
    case
        when is_lumped then false
        when needs_orders then orders_known and (incidents_known or not needs_incidents)
        else service_known
    end as failures_known,
    orders_known and fleet in (select fleet from fleet_totals where downtime_hours is not null)
        as downtime_known,
    vehicles,
    distance,
    operating_hours,
    ton_distance,
    scheduled_hours,
    distance_is_total,
    hours_is_total
from flagged
cross join run_window
left join (from exposure_months where vehicle_key is null) using (fleet, month)
