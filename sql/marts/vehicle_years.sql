-- One row per vehicle and year of age, over the months in which its cost and use are known.
select
    fleet,
    vehicle_id,
    vehicle_key,
    age_year,
    total(mean_age_years * years_observed) / total(years_observed) as mean_age_years,
    total(years_observed) as years_observed,
    min(first_month) as first_month,
    total(use) as use,
    -- A sum over only a part of the year would not match the cost beside it.
    case when count(distance) = count(use) then total(distance) end as distance,
    case when count(operating_hours) = count(use) then total(operating_hours) end as operating_hours,
    total(ton_distance) as ton_distance,
    total(repair_cost) as repair_cost,
    total(preventive_cost) as preventive_cost,
    total(overhaul_cost) as overhaul_cost,
    total(overhauls) as overhauls,
    total(restore_hours) as restore_hours,
    total(failure_cost) as failure_cost,
    case when count(consumption_cost) = count(use) then total(consumption_cost) end
        as consumption_cost
from vehicle_periods
group by fleet, vehicle_id, vehicle_key, age_year
having count(years_observed) > 0
