-- One row per overhaul of a vehicle of known age.
with months as (
    select
        fleet,
        vehicle_key,
        age_years,
        overhaul_cost,
        -- One overhaul is often booked as several orders, over some months.
        coalesce(age_years - lag(age_years) over by_age > 0.5, true) as is_start
    from vehicle_months
    anti join (from coverage where status = 'pending') using (fleet, month)
    where overhauls > 0 and age_years is not null and overhaul_cost is not null
    window by_age as (partition by fleet, vehicle_key order by age_years)
),

numbered as (
    select *, sum(is_start::int) over (partition by fleet, vehicle_key order by age_years) as number
    from months
)

select fleet, vehicle_key, min(age_years) as age_years, total(overhaul_cost) as real_cost
from numbered
group by fleet, vehicle_key, number
