-- One row per fleet and year of age: failures, and the use in which they happened.
with months as (
    select
        fleet,
        floor(age_years)::int + 1 as age_year,
        failures,
        case use_unit
            when 'distance' then distance * days / nullif(distance_days, 0)
            when 'hours' then operating_hours * days / nullif(hours_days, 0)
            else days / 365.25
        end / annual_use as standard_years
    from vehicle_months
    join fleets using (fleet)
    where age_years is not null and failures is not null
)

select fleet, age_year, sum(failures) as failures, total(standard_years) as standard_years
from months
where standard_years is not null
group by all
