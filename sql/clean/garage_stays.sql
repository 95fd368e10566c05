-- One row per vehicle and run of months in one garage. The logs say where it was: its usage first,
-- then its incidents, then its orders. It stays there until they name another. The roster's garage
-- holds only for a vehicle that they never place.
with named as (
    select
        1 as rank, vehicle_id, fleet, garage, month_of(period_start) as month, count(*) as records
    from raw_usage
    where garage is not null
    group by all
    union all
    select 2, vehicle_id, fleet, garage, month_of(occurred_at), count(*)
    from raw_incidents
    where garage is not null
    group by all
    union all
    select 3, vehicle_id, fleet, garage, month_of(opened_at), count(*)
    from raw_work_orders
    where garage is not null
    group by all
),

spelled as (
    select named.* replace (coalesce(spelling, garage) as garage)
    from named
    left join (from spellings where column_name = 'garage') on found = garage
),

homes as (
    select garage from vehicles where garage is not null
    union
    select garage from spelled where rank < 3
),

months as (
    select matches.fleet, matches.vehicle_key, month, rank, spelled.garage
    from spelled
    join vehicle_matches as matches
        on spelled.vehicle_id = logged_id and spelled.fleet is not distinct from logged_fleet
        and month + 14 between from_day and to_day
    -- An order may name a central shop, which is no vehicle's home.
    where spelled.garage in (from homes) or not exists (from homes)
    qualify row_number() over (
        partition by matches.fleet, matches.vehicle_key, month
        order by rank, records desc, spelled.garage
    ) = 1
),

moves as (
    from months
    qualify garage is distinct from lag(garage)
        over (partition by fleet, vehicle_key order by month)
)

select
    fleet, vehicle_key, garage,
    if(row_number() over in_turn = 1, date '0001-01-01', month) as from_day,
    lead(month, 1, date '9999-12-31') over in_turn - 1 as to_day
from moves
window in_turn as (partition by fleet, vehicle_key order by month)
union all
select fleet, vehicle_key, garage, date '0001-01-01', date '9999-12-30'
from vehicles
anti join moves using (fleet, vehicle_key)
where garage is not null
