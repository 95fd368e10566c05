-- One row per work order and incident where either names the other.
with events as not materialized (
    select
        record_ref(incidents) as incident_ref,
        vehicle_key, incident_id, work_order_id, kind, occurred_at
    from incidents
),

orders as not materialized (
    select record_ref(work_orders) as order_ref, vehicle_key, incident_id, work_order_id, opened_at
    from work_orders
    where is_first_job
),

named as (
    -- Two garages may use one number: the record on the same vehicle wins, then the nearest in time.
    -- A spreadsheet may have dropped the leading zeros in one of the logs.
    select
        order_ref, incident_ref, opened_at, occurred_at, kind,
        (e.vehicle_key is distinct from o.vehicle_key, abs(epoch(opened_at - occurred_at)))
            as remoteness
    from orders as o
    join events as e on unpadded(e.incident_id) = unpadded(o.incident_id)
    where o.incident_id is not null and e.incident_id is not null
    qualify row_number() over (partition by order_ref order by remoteness, incident_ref) = 1
    union all
    select
        order_ref, incident_ref, opened_at, occurred_at, kind,
        (e.vehicle_key is distinct from o.vehicle_key, abs(epoch(opened_at - occurred_at)))
            as remoteness
    from orders as o
    join events as e on unpadded(e.work_order_id) = unpadded(o.work_order_id)
    where o.work_order_id is not null and e.work_order_id is not null
    qualify row_number() over (partition by incident_ref order by remoteness, order_ref) = 1
)

select
    incident_ref,
    order_ref,
    least(occurred_at, opened_at)::date as dated_on,
    greatest(occurred_at, opened_at)::date as last_day,
    kind != 'not_mechanical' as is_mechanical,
    row_number() over (partition by order_ref order by remoteness, incident_ref) = 1 as holds
from named
