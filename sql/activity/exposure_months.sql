-- One row per vehicle and month with usage or meter readings, and one for its whole fleet.
with of_days as (
    select
        fleet, vehicle_key, vehicle_id,
        month_of(period_start) as month,
        max(period_end) as period_end,
        total(columns(['distance', 'operating_hours', 'ton_distance', 'scheduled_hours'])),
        max(vehicle_count) as vehicle_count
    from usage
    where period_start = period_end
    group by fleet, vehicle_key, vehicle_id, month
),

added as not materialized (
    from of_days
    union all
    select
        fleet, vehicle_key, vehicle_id, month_of(period_start), period_end,
        distance, operating_hours, ton_distance, scheduled_hours, vehicle_count
    from usage
    where period_start < period_end
),

overlapping as (
    -- The months that need the slow steps below: their records may overlap, cross a month's end or
    -- come from meters. To find them quickly, a vehicle's whole year is taken if any month may.
    select fleet, vehicle_key, unnest(months_between(month, least(period_end, as_of))) as month
    from (
        select fleet, vehicle_key, min(month) as month, max(period_end) as period_end
        from added
        cross join run_window
        group by fleet, vehicle_key, year(added.month)
        having count(*) > bit_count(bit_or(1 << month(added.month))) or bool_or(
            added.period_end > least(last_day(added.month), as_of) or vehicle_count is not null
        )
        union all
        select fleet, vehicle_key, month_of(period_start), period_end from meter_intervals
    )
    cross join run_window
),

overlapping_usage as not materialized (
    from usage
    semi join overlapping
        on overlapping.fleet = usage.fleet
        and overlapping.vehicle_key is not distinct from usage.vehicle_key
        and month = month_of(period_start)
),

to_date as (
    -- Nightly exports of the month to date share a first day, and the longest contains the rest.
    select
        fleet, vehicle_key, period_start,
        (distance is null, operating_hours is null, ton_distance is null) as lacks,
        max(period_end) as latest_end
    from overlapping_usage
    where period_end - period_start between 1 and 44
    group by all
    having min(period_end) < max(period_end)
),

stated as (
    select
        fleet, vehicle_key, period_start, period_end, measure,
        days_from(period_start, period_end) as days,
        total(amount) as amount
    from (from overlapping_usage where period_end - period_start >= 20)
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
    from overlapping_usage as usage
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

unclaimed as (
    -- Each rank keeps the days that no lower rank covers. Beside usage, meters keep only the days
    -- before or after the fleet's usage log: within it, a day with no row is a day without a run.
    select
        ranks.*,
        if(measure = 'distance', distance_from, hours_from) as usage_from,
        if(measure = 'distance', distance_to, hours_to) as usage_to,
        coalesce(bit_or(day_bits) over lower_ranks, 0) as used_bits,
        case
            when rank is null and used_bits != 0
                then bits_of_days(greatest(month, usage_from), least(last_day(month), usage_to))
            else used_bits
        end as claimed_bits,
        amount * bit_count(day_bits & ~claimed_bits) / bit_count(day_bits) as kept
    from ranks
    left join usage_spans using (fleet)
    window lower_ranks as (
        partition by fleet, vehicle_key, month, measure
        order by rank nulls last rows between unbounded preceding and 1 preceding
    )
),

measured as (
    -- A meter covers the days between its readings.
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

resolved as (
    select
        fleet, vehicle_key, vehicle_id, month,
        max(amount) filter (measure = 'distance') as distance,
        max(first_day) filter (measure = 'distance') as distance_from,
        max(final_day) filter (measure = 'distance') as distance_to,
        max(amount) filter (measure = 'operating_hours') as operating_hours,
        max(first_day) filter (measure = 'operating_hours') as hours_from,
        max(final_day) filter (measure = 'operating_hours') as hours_to,
        max(amount) filter (measure = 'ton_distance') as ton_distance,
        max(amount) filter (measure = 'scheduled_hours') as scheduled_hours,
        max(vehicle_count) as vehicle_count,
        max(reading) filter (measure = 'distance') as odometer
    from measured
    group by fleet, vehicle_key, vehicle_id, month
),

reported as not materialized (
    select
        fleet, vehicle_key, vehicle_id, month,
        distance, operating_hours, ton_distance, scheduled_hours,
        if(distance is null, null, greatest(month, distance_from)) as distance_from,
        if(distance is null, null, least(last_day(month), distance_to)) as distance_to,
        if(operating_hours is null, null, greatest(month, hours_from)) as hours_from,
        if(operating_hours is null, null, least(last_day(month), hours_to)) as hours_to
    from added
    anti join overlapping
        on overlapping.fleet = added.fleet
        and overlapping.vehicle_key is not distinct from added.vehicle_key
        and overlapping.month = added.month
    join usage_spans using (fleet)
    where coalesce(distance, operating_hours, ton_distance, scheduled_hours) is not null
    union all by name
    from resolved
),

fleet_sums as (
    select
        fleet,
        month,
        total_if(vehicle_key is not null, columns('.*distance$|.*hours$')) as 'summed_\0',
        max(columns('.*distance$|.*hours$')) filter (vehicle_key is null) as 'stated_\0',
        max(vehicle_count) filter (vehicle_key is null) as vehicle_count,
        min(columns('_from$')),
        max(columns('_to$'))
    from reported
    group by fleet, month
)

from reported where vehicle_key is not null
union all by name
select
    fleet, month, distance_from, distance_to, hours_from, hours_to, vehicle_count,
    is_fleet_total(stated_distance, summed_distance) as distance_is_total,
    is_fleet_total(stated_operating_hours, summed_operating_hours) as hours_is_total,
    fleet_amount(stated_distance, summed_distance) as distance,
    fleet_amount(stated_operating_hours, summed_operating_hours) as operating_hours,
    fleet_amount(stated_ton_distance, summed_ton_distance) as ton_distance,
    fleet_amount(stated_scheduled_hours, summed_scheduled_hours) as scheduled_hours
from fleet_sums
