-- One row per year of age of the vehicle $key in $fleet, beside its peers at that age and use.
with ages as (
    select
        vehicle_key = $key as is_own,
        floor(age_years)::int + 1 as age_year,
        days,
        distance,
        failures,
        repair_cost + preventive_cost as upkeep_cost,
        overhaul_cost,
        case use_unit
            when 'distance' then distance
            when 'hours' then operating_hours
            else days
        end as use
    from vehicle_months
    join fleets using (fleet)
    where fleet = $fleet
),

peers as (
    select age_year, total(upkeep_cost) / nullif(total(use), 0) as upkeep_per_use
    from ages
    where not is_own and upkeep_cost is not null and use is not null
    group by age_year
)

select
    age_year,
    sum(days) / 365.25 as years_observed,
    total(distance) as distance,
    sum(failures) as failures,
    total(upkeep_cost) as upkeep_cost,
    total(overhaul_cost) as overhaul_cost,
    total_if(upkeep_cost is not null, use * upkeep_per_use) as peer_upkeep_cost
from ages
left join peers using (age_year)
where is_own
group by age_year
order by age_year
