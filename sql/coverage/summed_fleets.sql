-- One row per fleet whose repairs are booked as sums: one per vehicle, or one batch for the fleet,
-- in period after period. Single repairs come at random, and so skip some periods and crowd others.
with of_fleets as (
    select
        fleet,
        month,
        12 * year(month) + month(month) - 1 as number,
        number - lag(number) over in_turn as gap,
        lead(number) over in_turn as next_number,
        orders != floor(orders) as is_dated_by_year,
        round(routine_orders / month_share(month, is_dated_by_year)) as routine_orders,
        untimed_repairs,
        coalesce(is_one_each and batch.repairs = untimed_repairs, false) as is_split_by_subsystem,
        batch.vehicles = 0 as names_no_vehicle
    from order_totals
    left join order_batches as batch using (fleet, month)
    -- An order dated by its year has a share in every month, and January stands for them.
    where real_repair_cost > 0 and (orders = floor(orders) or month(month) = 1)
    window in_turn as (partition by fleet order by month)
),

-- Skip fleets with frequent repairs first: they cannot be periodic totals, and the sort below is
-- slow. Frequent is more than one month a quarter for each vehicle, plus one per untimed repair.
candidates as (
    select fleet, max(number) filter (may_be_sums) as last_number
    from (
        select
            fleet,
            number,
            0.9 * (sum(bookings) over so_far - vehicles) <= sum(coalesce(untimed_repairs, 0)) over so_far
                + vehicles * ((number - min(number) over so_far) / 3 + 1) as may_be_sums
        from (
            select fleet, month, count(*) as bookings
            from order_months
            where real_repair_cost > 0
            group by all
        )
        join (select fleet, count(distinct vehicle_key) as vehicles from order_months group by all)
            using (fleet)
        join of_fleets using (fleet, month)
        window so_far as (partition by fleet order by number)
    )
    group by fleet
),

vehicle_gaps as (
    select fleet, number, gap, count(*) as bookings
    from (
        select
            fleet, number,
            number - lag(number) over (partition by fleet, vehicle_key order by number) as gap
        from order_months
        join (from of_fleets join candidates using (fleet) where number <= last_number)
            using (fleet, month)
        where real_repair_cost > 0
    )
    group by all
),

of_vehicles as (
    select
        vehicle_gaps.*,
        is_dated_by_year,
        untimed_repairs = sum(bookings) over same_month or is_split_by_subsystem
            as is_one_untimed_each,
        is_one_untimed_each or routine_orders = sum(bookings) over same_month as is_one_each
    from vehicle_gaps
    join of_fleets using (fleet, number)
    window same_month as (partition by fleet, number)
),

-- Every way to divide the calendar into periods. Phase 0 begins in January.
calendars as (
    select months, unnest(range(months)) as phase from (values (1), (3), (6), (12)) as _ (months)
),

judged as (
    select
        fleet, false as is_whole_fleet, months, phase, number, gap, bookings,
        -- A busy vehicle has repairs in every month too, but seldom exactly one.
        case
            when months = 1 then is_one_untimed_each
            when months = 12 and not is_dated_by_year then true
            else is_one_each
        end as is_alike
    from of_vehicles
    cross join calendars
    union all
    select
        fleet, true, months, phase, number, gap, 1,
        if(months = 1, is_split_by_subsystem and names_no_vehicle, not is_dated_by_year)
    from of_fleets
    cross join calendars
),

-- For each calendar, how many gaps between bookings equal one period (exact), or lead from one
-- period into the next (in_turn).
counted as (
    select
        fleet, is_whole_fleet, months, phase, number,
        sum(bookings * (gap is null)::int) as own_series,
        sum(bookings * (gap is not null)::int) as own_gaps,
        sum(if(is_alike and gap = months, bookings, 0)) as own_exact,
        sum(if(
            is_alike and (number - phase) // months - (number - gap - phase) // months = 1,
            bookings,
            0
        )) as own_in_turn,
        sum(own_series) over so_far as series,
        sum(own_gaps) over so_far as gaps,
        sum(own_exact) over so_far as exact,
        sum(own_in_turn) over so_far as in_turn
    from judged
    group by fleet, is_whole_fleet, months, phase, number
    window so_far as (partition by fleet, is_whole_fleet, months, phase order by number)
),

periodic as (
    select fleet, months, phase, next_number, is_dated_by_year
    from counted
    join of_fleets using (fleet, number)
    where in_turn >= 0.9 * gaps
        -- Vehicles that are booked only once show no period.
        and gaps >= 0.75 * series
        and case
            when months = 1 and series < 5 and not is_whole_fleet then false
            -- Single orders may take over from the sums of earlier years.
            when next_number is not null then exact >= 15 and own_exact > 0.9 * own_gaps
            -- Chance seldom gives three equal gaps, or 15 uneven ones that each reach the next period.
            else gaps >= 15 or (months > 1 and exact >= greatest(3, 0.9 * gaps))
        end
    -- Periods end where single orders begin. Otherwise they follow the calendar if they can.
    qualify row_number() over (
        partition by fleet
        order by number desc, months desc, (next_number - phase) % months != 0, phase
    ) = 1
),

-- One order for each vehicle, all at one time, could be the sums of any period.
lone_batches as (
    select fleet
    from of_vehicles
    group by fleet
    having count(gap) = 0 and sum(bookings) >= 5 and max(number) - min(number) <= 1
        and bool_and(is_one_untimed_each)
),

-- Among single repairs, recurring batches with a tenth of the orders or cost may be sums or campaigns.
among_singles as (
    select fleet, (max(month) + interval 1 month)::date as single_orders_from
    from (
        select fleet, month
        from order_totals
        left join (from order_batches where is_among_others and vehicles >= 5) as batch
            using (fleet, month)
        window near as (
            partition by fleet order by month
            range between interval 13 months preceding and interval 13 months following
        )
        qualify batch.repairs is not null and count(batch.repairs) over near >= 2 and (
            10 * sum(batch.repairs) over near >= sum(routine_orders) over near
            or 10 * sum(batch.real_cost) over near >= sum(real_repair_cost) over near
        )
    )
    group by fleet
),

found as (
    select
        fleet,
        period_name(months) as booked_per,
        -- Sums that are dated by their year are in their months already.
        if(is_dated_by_year, 1, months) as months_to_spread,
        phase,
        make_date(next_number // 12, next_number % 12 + 1, 1) as single_orders_from
    from periodic
    union all by name
    select fleet, 'unknown' as booked_per from lone_batches
    union all by name
    select fleet, 'unknown' as booked_per, single_orders_from from among_singles
)

-- Where a fleet has several findings, keep the one that extends to the latest month.
from found
qualify row_number() over (
    partition by fleet order by single_orders_from desc nulls first, months_to_spread nulls last
) = 1
