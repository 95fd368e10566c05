-- One row per vehicle and month with usage or meter readings, and one for its whole fleet.
with to_date as (
    -- Nightly exports of the month to date share a first day, and the longest contains the rest.
    select
        fleet, vehicle_key, period_start,
        (distance is null, operating_hours is null, ton_distance is null) as lacks,
        max(period_end) as latest_end
    from usage
    where period_end - period_start between 1 and 44
    group by all
    having min(period_end) < max(period_end)
),

stated as not materialized (
    select
        fleet, vehicle_key, period_start, period_end, measure,
        days_from(period_start, period_end) as days,
        total(amount) as amount
    from (from usage where period_end - period_start >= 20)
    unpivot (amount for measure in (distance, operating_hours, ton_distance, scheduled_hours))
    group by all
),

remainders as (
    -- A quarter's or year's other days share what the months within it leave of its total.
    select
        l.fleet, l.vehicle_key, l.period_start, l.period_end, l.measure,
        ratio(
            greatest(l.amount - total(m.amount), 0) * l.days,
            l.amount * greatest(l.days - sum(m.days), 0)
        ) as pace
    from (from stated where period_end - period_start >= 45) as l
    join (from stated where period_end - period_start < 45) as m
        on m.fleet = l.fleet
        and m.vehicle_key is not distinct from l.vehicle_key
        and m.measure = l.measure
        and m.period_start >= l.period_start
        and m.period_end <= l.period_end
    group by l.fleet, l.vehicle_key, l.period_start, l.period_end, l.measure, l.amount, l.days
),

periods as (
    -- Where periods overlap, the lowest rank wins: a month's total, then a longer one, then the
    -- weeks and days that those contain.
    select
        fleet, vehicle_key, vehicle_id, period_start, period_end,
        distance, operating_hours, ton_distance, scheduled_hours, vehicle_count,
        null::double as start_reading,
        case
            when period_end = period_start then 6
            when period_end - period_start < 20 then 5
            when period_end - period_start < 45 then 1
            when period_end - period_start < 135 then 2
            when period_end - period_start < 250 then 3
            else 4
        end as rank
    from usage
    anti join to_date
        on to_date.fleet = usage.fleet
        and to_date.vehicle_key is not distinct from usage.vehicle_key
        and to_date.period_start = usage.period_start
        and lacks = (distance is null, operating_hours is null, ton_distance is null)
        and period_end < latest_end
    union all by name
    select
        fleet, vehicle_key, vehicle_id, period_start, period_end,
        distance, operating_hours, start_reading, null::int as rank
    from meter_intervals
),

pieces as (
    -- A period is spread evenly over its days.
    select
        *,
        greatest(period_start, month) as first_day,
        least(period_end, last_day(month), as_of) as final_day,
        days_from(first_day, final_day) / days_from(period_start, period_end) as share,
        bits_of_days(first_day, final_day) as day_bits
    from (
        select *, unnest(months_between(period_start, least(period_end, as_of))) as month
        from periods
        cross join (select as_of from run_window)
        where period_start <= as_of
    )
),

amounts as (
    select p.* replace (if(rank is null, amount, amount * coalesce(pace, 1)) as amount)
    from (
        from pieces
        unpivot (amount for measure in (distance, operating_hours, ton_distance, scheduled_hours))
    ) as p
    left join remainders as r
        on r.period_start = p.period_start
        and r.period_end = p.period_end
        and r.fleet = p.fleet
        and r.vehicle_key is not distinct from p.vehicle_key
        and r.measure = p.measure
),

ranks as (
    select
        fleet, vehicle_key, vehicle_id, month, rank, measure,
        total(amount * share) as amount,
        bit_or(day_bits) as day_bits,
        min(first_day) as first_day,
        max(final_day) as final_day,
        total(vehicle_count * days_from(first_day, final_day))
            / bit_count(bit_or(day_bits) filter (vehicle_count is not null)) as vehicle_count,
        max(start_reading + amount * ratio(
            days_from(period_start, final_day), days_from(period_start, period_end)
        )) as reading
    from amounts
    group by all
),

usage_spans as (
    select fleet, measure, min(first_day) as usage_from, max(final_day) as usage_to
    from ranks
    where rank is not null
    group by all
),

unclaimed as (
    -- Each rank keeps the days that no lower rank covers. Beside usage, meters keep only the days
    -- before or after the fleet's usage log: within it, a day with no row is a day without a run.
    select
        *,
        coalesce(bit_or(day_bits) over lower_ranks, 0) as used_bits,
        case
            when rank is null and used_bits != 0
                then bits_of_days(greatest(month, usage_from), least(last_day(month), usage_to))
            else used_bits
        end as claimed_bits,
        amount * bit_count(day_bits & ~claimed_bits) / bit_count(day_bits) as kept
    from ranks
    left join usage_spans using (fleet, measure)
    window lower_ranks as (
        partition by fleet, vehicle_key, month, measure
        order by rank nulls last rows between unbounded preceding and 1 preceding
    )
),

measured as (
    -- Usage covers each day from the fleet's first row to its last; a meter, those between readings.
    select
        fleet, vehicle_key, vehicle_id, month, measure,
        total(kept) as amount,
        greatest(month, min(if(rank is null, first_day - 1, usage_from))) as first_day,
        least(last_day(month), max(if(rank is null, final_day, usage_to))) as final_day,
        arg_min(vehicle_count, rank) as vehicle_count,
        max(reading) as reading
    from unclaimed
    group by fleet, vehicle_key, vehicle_id, month, measure
),

fleet_sums as (
    select
        fleet, month, measure,
        total_if(vehicle_key is null, amount) as stated,
        coalesce(total_if(vehicle_key is not null, amount), 0) as of_vehicles,
        min(first_day) as first_day,
        max(final_day) as final_day,
        max(vehicle_count) filter (vehicle_key is null) as vehicle_count
    from measured
    group by all
),

both_levels as (
    select * from measured where vehicle_key is not null
    union all by name
    -- Rows with no vehicle that come to under half of the vehicles' sum cannot be their total.
    select
        fleet, month, measure, first_day, final_day, vehicle_count,
        coalesce(stated >= of_vehicles / 2, false) as is_total,
        if(is_total, stated, of_vehicles + coalesce(stated, 0)) as amount
    from fleet_sums
)

select
    fleet,
    vehicle_key,
    vehicle_id,
    month,
    max(amount) filter (measure = 'distance') as distance,
    max(first_day) filter (measure = 'distance') as distance_from,
    max(final_day) filter (measure = 'distance') as distance_to,
    max(is_total) filter (measure = 'distance') as distance_is_total,
    max(amount) filter (measure = 'operating_hours') as operating_hours,
    max(first_day) filter (measure = 'operating_hours') as hours_from,
    max(final_day) filter (measure = 'operating_hours') as hours_to,
    max(is_total) filter (measure = 'operating_hours') as hours_is_total,
    max(amount) filter (measure = 'ton_distance') as ton_distance,
    max(amount) filter (measure = 'scheduled_hours') as scheduled_hours,
    max(vehicle_count) as vehicle_count,
    max(reading) filter (measure = 'distance') as odometer
from both_levels
group by all
