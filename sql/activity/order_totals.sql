-- One row per fleet and month with work orders.
select
    fleet,
    month,
    total(orders) as orders,
    total(costed_orders) as costed_orders,
    total(pending_orders) as pending_orders,
    total_if(kind in ('corrective', 'roadcall'), untimed_orders) as untimed_repairs,
    total_if(kind = 'overhaul', visits) as overhauls,
    total(booked_cost) as total_cost,
    total_if(kind = 'corrective', booked_cost) as corrective_cost,
    total_if(kind = 'roadcall', booked_cost) as roadcall_cost,
    total_if(kind = 'preventive', booked_cost) as preventive_cost,
    total_if(kind = 'overhaul', booked_cost) as overhaul_cost,
    total_if(kind = 'accident', booked_cost) as accident_cost,
    total_if(kind = 'capital', booked_cost) as capital_cost,
    total_if(kind = 'other', booked_cost) as other_cost,
    total(real_cost) as real_cost,
    total_if(kind in ('corrective', 'roadcall'), real_cost) as real_repair_cost,
    total_if(kind = 'preventive', real_cost) as real_preventive_cost,
    total_if(kind = 'overhaul', real_cost) as real_overhaul_cost,
    total(if(kind = 'overhaul', 0, orders)) as routine_orders,
    total_if(vehicle_group = 0, real_cost) as cost_of_no_vehicle,
    total_if(
        vehicle_group = 0 and kind in ('corrective', 'roadcall', 'preventive', 'overhaul'), real_cost
    ) as cost_of_no_vehicles_upkeep
from order_tallies
group by fleet, month
