-- One row per job of a work order. Each order counts with its first.
select
    opened_at::date as date,
    o.fleet,
    vehicle_ref,
    work_order_id, kind, subsystem, o.garage, is_open,
    is_first_job::bigint as orders,
    labor_hours, labor_cost, parts_cost, total_cost, real_cost,
    case when kind in ('corrective', 'roadcall', 'preventive', 'overhaul') then total_cost else 0 end
        as upkeep_cost,
    source_file, source_sheet, source_row
from main.work_orders as o
join bi.dim_vehicle as d on d.fleet = o.fleet and d.vehicle_key is not distinct from o.vehicle_key
