-- One row per vehicle in service: its age, mileage, price and benchmark life.
with roster as (
    select
        fleet,
        vehicle_key,
        null::varchar as department,
        null::varchar as asset_class,
        null::double as odometer,
        false as is_dated_by_model_year,
        in_service_on,
        null::int as model_year,
        nullif(purchase_price, 0) * price_factor as own_price
    from vehicles
    left join price_levels on month = month_of(in_service_on)
),

dated as (
    select
        fleet,
        vehicle_key,
        case
            when is_dated_by_model_year then least(make_date(model_year, 1, 1), as_of)
            else in_service_on
        end as first_day,
        (as_of + 1 - first_day) / 365.25 as age
    from roster
    cross join run_window
)

select
    fleet,
    vehicle_id,
    vehicle_key,
    department,
    first_day as in_service_on,
    coalesce(is_dated_by_model_year, false) as is_dated_by_model_year,
    age as age_years,
    coalesce(w.life_distance, odometer) as life_distance,
    coalesce(
        365.25 * distance / nullif(days, 0),
        f.annual_distance,
        coalesce(w.life_distance, odometer) / age
    ) as annual_distance,
    own_price,
    -- A fleet may mix classes, as a department's does.
    case
        when s.benchmark_life_years is null and s.asset_class is null
            then coalesce(b.benchmark_life_years, f.benchmark_life_years)
        else f.benchmark_life_years
    end as benchmark_life_years
from vehicle_windows as w
join fleets as f using (fleet)
left join fleet_settings as s using (fleet)
left join roster using (fleet, vehicle_key)
left join dated using (fleet, vehicle_key)
left join benchmark_lives as b on b.name = roster.asset_class
where is_in_service
