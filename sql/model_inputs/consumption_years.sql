-- One row per vehicle, year of age and item, over months in which it and the work are known.
with dated as (
    select
        fleet,
        vehicle_key,
        product as item,
        month_of(consumed_on) as dated_month,
        date_precision = 'year' as is_year,
        total(quantity) as quantity,
        total_if(real_cost is not null, quantity) as priced_quantity,
        total(real_cost) as real_cost
    from consumption
    where vehicle_key is not null
    group by all
),

consumed as (
    select
        fleet,
        vehicle_key,
        item,
        month,
        total(quantity * month_share(month, is_year)) as quantity,
        total(priced_quantity * month_share(month, is_year)) as priced_quantity,
        total(real_cost * month_share(month, is_year)) as real_cost
    from (select *, unnest(months_stood_for(dated_month, is_year)) as month from dated)
    group by all
),

logged as (
    -- Oil is topped up now and then, so a month without it is a zero. One without fuel is a gap.
    select distinct fleet, item, month from consumed
    union
    select fleet, item, month
    from (
        select fleet, item, unnest(months_between(min(month), max(month))) as month
        from consumed
        where item = 'oil'
        group by fleet, item
    )
    semi join consumed using (fleet, month)
),

supplied as (
    -- Outside a vehicle's own records, its consumption is unknown rather than nothing.
    select fleet, vehicle_key, min(month) as first_month, max(month) as last_month
    from consumed
    group by all
),

months as (
    select
        fleet, vehicle_id, vehicle_key, month, age_years, in_window, restore_hours, ton_distance,
        case when distance_days * 2 >= days then distance * days / distance_days end as distance,
        case when hours_days * 2 >= days then operating_hours * days / hours_days end as hours
    from vehicle_months
    join supplied using (fleet, vehicle_key)
    where age_years is not null and month between first_month and last_month
),

measures as (
    select
        fleet,
        case
            when count(*) filter (ton_distance > 0) * 4 >= count(*) then 'ton_distance'
            when count(*) filter (distance > 0) * 4 >= count(*) then 'distance'
            else 'hours'
        end as work_measure
    from months
    group by fleet
),

worked as (
    select
        *,
        case work_measure
            when 'ton_distance' then ton_distance
            when 'distance' then distance
            else hours
        end as work
    from months
    join measures using (fleet)
    where work is not null
),

items as (
    select worked.*, item, coalesce(quantity, 0) as quantity, priced_quantity, real_cost
    from worked
    join logged using (fleet, month)
    left join consumed using (fleet, vehicle_key, month, item)
    union all by name
    select *, 'downtime' as item, restore_hours as quantity
    from worked
    where restore_hours is not null
)

select
    fleet,
    vehicle_id,
    vehicle_key,
    floor(items.age_years)::int + 1 as age_year,
    item,
    in_window,
    work_measure,
    total(items.work) as work,
    total(items.age_years * items.work) / total(items.work) as age_years,
    total(quantity) as quantity,
    total(priced_quantity) as priced_quantity,
    total(real_cost) as real_cost
from items
group by all
having total(items.work) > 0
