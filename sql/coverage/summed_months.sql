-- Coverage check: repairs that are booked as sums. A sum covers its whole period, whatever its date.
-- Where the period is unknown, the check gives a grain and no status.
select
    fleet,
    'work_orders' as log,
    month,
    case is_booked when true then 'complete' when false then 'missing' end as status,
    'period_sums' as rule,
    booked_per as grain,
    null as missing_records,
    format(
        'Repairs are booked as one sum per {}{}.', booked_per, if(is_booked, '', ', and this one has none')
    ) as reason
from fleet_calendar
join summed_fleets using (fleet)
left join sum_periods using (fleet, month)
where coalesce(month < single_orders_from, true)
