-- One row for each of the ten vehicles of a fleet whose failures lost most minutes in the window.
with by_vehicle as (
    select
        failures.fleet,
        min(vehicle_id) as vehicle_id,
        sum(delay_minutes) as minutes,
        max(delay_minutes) as longest,
        sum(count) as failures,
        mode(subsystem order by subsystem) as subsystem
    from failures
    join fleet_months
        on failures.fleet = fleet_months.fleet and date_trunc('month', occurred_at) = month
    where in_window and incidents_known and evidence != 'order' and vehicle_key is not null
    group by failures.fleet, vehicle_key
    having minutes > 0
)

select
    fleet,
    row_number() over (partition by fleet order by minutes desc, vehicle_id) as place,
    * exclude (fleet),
    median(minutes) over (partition by fleet) as usual_minutes
from by_vehicle
qualify place <= 10
