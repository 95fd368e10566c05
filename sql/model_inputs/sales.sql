-- One row per vehicle sold at a known age: what it fetched and what it had cost, in today's prices.
with bought as (
    select
        vehicles.*,
        coalesce(in_service_on, make_date(model_year, 1, 1)) as bought_on,
        folded(coalesce(make, '') || '/' || model) as model_name,
        nullif(purchase_price, 0) * price_factor as price
    from vehicles
    left join price_levels on month = month_of(coalesce(in_service_on, make_date(model_year, 1, 1)))
),

model_prices as (
    select fleet, model_name, year(bought_on) as bought_in, median(price) as price
    from bought
    where price is not null
    group by all
),

like_prices as (
    -- The same make and model, bought in the nearest year.
    select
        fleet,
        vehicle_key,
        first(m.price order by abs(bought_in - year(bought_on)), bought_in) as price
    from bought
    join model_prices as m using (fleet, model_name)
    where bought.price is null and resale_price is not null
    group by fleet, vehicle_key
),

fleet_prices as (
    select fleet, median(price) as price from bought group by fleet
)

select
    fleet,
    vehicle_key,
    (retired_on - bought_on) / 365.25 as age_years,
    resale_price * price_factor as sale_price,
    coalesce(bought.price, like_prices.price, fleet_prices.price) as purchase_price,
    case
        when bought.price is not null then 'own'
        when like_prices.price is not null then 'model'
        when fleet_prices.price is not null then 'fleet'
    end as price_source
from bought
join price_levels on month = month_of(retired_on)
join fleet_prices using (fleet)
left join like_prices using (fleet, vehicle_key)
where resale_price is not null and retired_on > bought_on
