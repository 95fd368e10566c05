-- One row per vehicle and month with usage or meter readings, and one for its whole fleet.
with fleet_sums as (
    select
        fleet,
        month,
        total_if(vehicle_key is null, columns('.*distance$|.*hours$')) as 'stated_\0',
        total_if(vehicle_key is not null and not is_apart, columns('.*distance$|.*hours$'))
            as 'summed_\0',
        total_if(is_apart, columns('.*distance$|.*hours$')) as 'apart_\0',
        total_if(vehicle_key is null, vehicle_count) as vehicle_count,
        min(columns('_from$')),
        max(columns('_to$'))
    from use_months
    group by fleet, month
)

select
    fleet, vehicle_key, vehicle_id, month,
    total(columns('.*distance$|.*hours$')),
    min(columns('_from$')),
    max(columns('_to$|^vehicle_count$|^odometer$'))
from use_months
where vehicle_key is not null
group by fleet, vehicle_key, vehicle_id, month
union all by name
select
    fleet, month, distance_from, distance_to, hours_from, hours_to, vehicle_count,
    is_fleet_total(stated_distance, summed_distance, apart_distance) as distance_is_total,
    is_fleet_total(stated_operating_hours, summed_operating_hours, apart_operating_hours)
        as hours_is_total,
    fleet_amount(stated_distance, summed_distance, apart_distance) as distance,
    fleet_amount(stated_operating_hours, summed_operating_hours, apart_operating_hours)
        as operating_hours,
    fleet_amount(stated_ton_distance, summed_ton_distance, apart_ton_distance) as ton_distance,
    fleet_amount(stated_scheduled_hours, summed_scheduled_hours, apart_scheduled_hours)
        as scheduled_hours
from fleet_sums
