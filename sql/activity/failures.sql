-- One row per failure: a mechanical incident with its orders, or a repair with no incident.
with zone as not materialized (select timezone from project),

other_repairs as (
    -- An order is one failure, which bears the cost and the hours of all its repairs.
    select
        fleet, vehicle_key, work_order_id, opened_at,
        total(columns(['repair_hours', 'labor_hours', 'real_cost'])),
        min(work_started_at) as work_started_at,
        max(work_finished_at) as work_finished_at
    from work_orders
    where not is_first_job and kind in ('corrective', 'roadcall')
    group by fleet, vehicle_key, work_order_id, opened_at
),

orders as not materialized (
    select
        o.* replace (
            sum_of_parts(o.labor_hours, others.labor_hours, null) as labor_hours,
            sum_of_parts(o.real_cost, others.real_cost, null) as real_cost
        ),
        record_ref(o) as order_ref,
        coalesce(total_cost, 0) < 0 as is_credit,
        case when not is_open then coalesce(
            sum_of_parts(o.repair_hours, others.repair_hours, null),
            elapsed_hours(
                least(o.work_started_at, others.work_started_at),
                greatest(o.work_finished_at, others.work_finished_at),
                (from zone)
            )
        ) end as hours_worked_on
    from work_orders as o
    left join other_repairs as others
        on others.work_order_id = o.work_order_id and others.opened_at = o.opened_at
        and others.fleet = o.fleet and others.vehicle_key is not distinct from o.vehicle_key
    where is_first_job
),

linked as (
    select
        incident_ref,
        'linked_by_id' as evidence,
        arg_min(work_order_id, (opened_at, work_order_id)) as work_order_id,
        arg_min(subsystem, (opened_at, subsystem)) as subsystem,
        bool_or(is_open and not is_credit) as is_open,
        min(opened_at) as opened_at,
        -- A credit lowers the cost, but keeps no vehicle out of service.
        max(if(is_credit, null, closed_at)) as closed_at,
        max(if(is_credit, null, downtime_hours)) as downtime_hours,
        total_if(not is_credit, hours_worked_on) as repair_hours,
        total(labor_hours) as labor_hours,
        total(real_cost) as real_cost,
        min(severity) as severity  -- 'major' sorts before 'other'.
    from orders
    join incident_orders using (order_ref)
    where evidence = 'linked_by_id'
    group by incident_ref
    union all
    -- By time, an incident takes one order, and never a credit.
    select
        incident_ref, evidence, work_order_id, subsystem, is_open, opened_at, closed_at,
        downtime_hours, hours_worked_on, labor_hours, real_cost, severity
    from orders
    join incident_orders using (order_ref)
    where evidence = 'linked_by_time'
),

from_incidents as (
    select
        i.fleet, i.vehicle_id, i.vehicle_key, occurred_at, i.kind, count, garage,
        coalesce(i.subsystem, o.subsystem) as subsystem,
        coalesce(i.severity, o.severity) as severity,
        delay_minutes, headway_minutes, lockout_minutes,
        case when not is_open then repair_hours end as repair_hours,
        -- An incident with no time of day began no later than its order was opened.
        case when not is_open then coalesce(downtime_hours, hours_out(
            if(date_precision != 'time' and opened_at::date = occurred_at::date, opened_at, occurred_at),
            closed_at,
            (from zone)
        )) end as restore_hours,
        labor_hours, real_cost, incident_id,
        coalesce(o.work_order_id, i.work_order_id) as work_order_id,
        coalesce(evidence, 'incident') as evidence,
        date_precision, source_file, source_sheet, source_row
    from incidents as i
    left join linked as o on o.incident_ref = record_ref(i)
    where i.kind != 'not_mechanical' and count > 0
),

from_orders as (
    select
        o.fleet, o.vehicle_id, o.vehicle_key, opened_at as occurred_at,
        if(kind = 'roadcall', 'roadcall', 'shop') as kind,
        1 as count, coalesce(o.garage, stay.garage) as garage, subsystem, severity,
        hours_worked_on as repair_hours,
        case when not is_open then
            coalesce(downtime_hours, hours_out(opened_at, closed_at, (from zone)))
        end as restore_hours,
        labor_hours, real_cost, incident_id, work_order_id,
        'order' as evidence,
        date_precision, o.source_file, o.source_sheet, o.source_row
    from orders as o
    anti join incident_orders using (order_ref)
    left join garage_stays as stay on is_during(stay, o, opened_at::date)
    where kind in ('corrective', 'roadcall') and not is_credit
)

from from_incidents union all by name from from_orders
