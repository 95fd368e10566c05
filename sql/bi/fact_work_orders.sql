-- One row per work order.
select
    opened_at::date as date,
    o.fleet,
    vehicle_ref,
    work_order_id, kind, subsystem, o.garage, is_open,
    1::bigint as orders,
    labor_hours, labor_cost, parts_cost, total_cost, real_cost,
    case when kind in ('corrective', 'roadcall', 'preventive', 'overhaul') then total_cost else 0 end
        as upkeep_cost,
    source_file, source_sheet, source_row
from main.work_orders as o
join bi.dim_vehicle as d on d.fleet = o.fleet and d.vehicle_key is not distinct from o.vehicle_key
