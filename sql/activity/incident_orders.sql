-- One row per work order that belongs to an incident.
with recursive
seeking as (
    -- A mechanical incident that names no order looks on the day before, the day and the day after.
    select
        record_ref(incidents) as incident_ref,
        fleet, vehicle_key, occurred_at, kind,
        date_precision = 'time' as has_time,
        days_later,
        occurred_at::date + days_later as day
    from incidents
    anti join named_orders on incident_ref = record_ref(incidents)
    cross join (values (-1), (0), (1)) as offsets (days_later)
    where work_order_id is null
        and kind != 'not_mechanical'
        and count > 0
        and date_precision in ('time', 'day')
        and (days_later >= 0 or (date_precision = 'time' and hour(occurred_at) < 2))
),

candidates as materialized (
    select
        incident_ref,
        record_ref(o) as order_ref,
        occurred_at, opened_at, total_cost,
        o.kind = 'roadcall' as is_roadcall,
        e.kind,
        if(
            has_time and o.date_precision = 'time',
            abs(epoch_us(opened_at) - epoch_us(occurred_at)),
            days_later * 86400000000
        ) as gap
    from work_orders as o
    join seeking as e
        on e.fleet = o.fleet and e.vehicle_key = o.vehicle_key and e.day = o.opened_at::date
    anti join named_orders on order_ref = record_ref(o)
    where o.kind in ('corrective', 'roadcall') and is_first_job
        and o.incident_id is null
        and coalesce(total_cost, 0) >= 0
        and case
            when has_time and o.date_precision = 'time'
                then opened_at between occurred_at - interval 2 hours
                and occurred_at + interval 24 hours
            else days_later >= 0 and o.date_precision in ('time', 'day')
        end
),

judged as materialized (
    -- Most pairs have no rival, and need no ranking.
    select
        *,
        incident_ref in (select incident_ref from candidates group by all having count(*) > 1)
            or order_ref in (select order_ref from candidates group by all having count(*) > 1)
            as has_rival
    from candidates
),

rounds as (
    -- Each round pairs those who are each other's nearest, and the rest try again without them.
    select
        incident_ref, order_ref, occurred_at, opened_at,
        row_number() over (
            order by gap, occurred_at, opened_at, is_roadcall desc, total_cost, kind,
                incident_ref, order_ref
        ) as nearness,
        false as is_paired
    from judged
    where has_rival
    union all
    select
        incident_ref, order_ref, occurred_at, opened_at, nearness,
        nearness = min(nearness) over (partition by incident_ref)
            and nearness = min(nearness) over (partition by order_ref)
    from rounds as unpaired
    anti join (select incident_ref from rounds where is_paired) using (incident_ref)
    anti join (select order_ref from rounds where is_paired) using (order_ref)
),

paired as (
    select incident_ref, order_ref, occurred_at, opened_at from judged where not has_rival
    union all
    select incident_ref, order_ref, occurred_at, opened_at from rounds where is_paired
)

select incident_ref, order_ref, dated_on, last_day, 'linked_by_id' as evidence
from named_orders
where holds
union all
select
    incident_ref,
    order_ref,
    least(occurred_at, opened_at)::date,
    greatest(occurred_at, opened_at)::date,
    'linked_by_time'
from paired
