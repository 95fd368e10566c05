-- One row per work order that belongs to an incident.
with recursive
events as not materialized (
    select
        record_ref(incidents) as incident_ref,
        fleet, vehicle_key, incident_id, work_order_id, kind, count, occurred_at, date_precision
    from incidents
),

orders as not materialized (
    select
        record_ref(work_orders) as order_ref,
        fleet, vehicle_key, incident_id, work_order_id, kind, total_cost, opened_at, date_precision
    from work_orders
),

named as (
    -- Two garages may use one number: the record on the same vehicle wins, then the nearest in time.
    -- A spreadsheet may have dropped the leading zeros in one of the logs.
    select
        order_ref,
        incident_ref,
        (e.vehicle_key is distinct from o.vehicle_key, abs(epoch(opened_at - occurred_at)))
            as remoteness
    from orders as o
    join events as e on ltrim(e.incident_id, '0') = ltrim(o.incident_id, '0')
    where o.incident_id is not null and e.incident_id is not null
    qualify row_number() over (partition by order_ref order by remoteness, incident_ref) = 1
    union all
    select
        order_ref,
        incident_ref,
        (e.vehicle_key is distinct from o.vehicle_key, abs(epoch(opened_at - occurred_at)))
            as remoteness
    from orders as o
    join events as e on ltrim(e.work_order_id, '0') = ltrim(o.work_order_id, '0')
    where o.work_order_id is not null and e.work_order_id is not null
    qualify row_number() over (partition by incident_ref order by remoteness, order_ref) = 1
),

seeking as (
    -- A mechanical incident that names no order looks on the day before, the day and the day after.
    select *, occurred_at::date + days_later as day
    from events
    anti join named using (incident_ref)
    cross join (values (-1), (0), (1)) as offsets (days_later)
    where work_order_id is null
        and kind != 'not_mechanical'
        and count > 0
        and date_precision in ('time', 'day')
        and (days_later >= 0 or (date_precision = 'time' and hour(occurred_at) < 2))
),

candidates as (
    select
        incident_ref,
        order_ref,
        row_number() over (
            order by
                if(
                    e.date_precision = 'time' and o.date_precision = 'time',
                    abs(epoch(opened_at - occurred_at)),
                    days_later * 86400
                ),
                occurred_at, opened_at, o.kind desc, total_cost, e.kind, incident_ref, order_ref
        ) as nearness
    from (select * from orders anti join named using (order_ref)) as o
    join seeking as e
        on e.fleet = o.fleet and e.vehicle_key = o.vehicle_key and e.day = o.opened_at::date
    where o.kind in ('corrective', 'roadcall')
        and o.incident_id is null
        and coalesce(total_cost, 0) >= 0
        and case
            when e.date_precision = 'time' and o.date_precision = 'time'
                then opened_at between occurred_at - interval 2 hours
                and occurred_at + interval 24 hours
            else days_later >= 0 and o.date_precision in ('time', 'day')
        end
),

rounds as (
    -- Each round pairs those who are each other's nearest, and the rest try again without them.
    select *, false as is_paired from candidates
    union all
    select
        incident_ref,
        order_ref,
        nearness,
        nearness = min(nearness) over (partition by incident_ref)
            and nearness = min(nearness) over (partition by order_ref)
    from rounds as unpaired
    anti join (select incident_ref from rounds where is_paired) using (incident_ref)
    anti join (select order_ref from rounds where is_paired) using (order_ref)
)

select arg_min(incident_ref, (remoteness, incident_ref)) as incident_ref, order_ref,
    'linked_by_id' as evidence
from named
group by order_ref
union all
select incident_ref, order_ref, 'linked_by_time'
from rounds
where is_paired
