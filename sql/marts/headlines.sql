-- One row per fleet and headline answer: what the history keeps and `changes` watches.
select fleet, 'economic_life' as measure, life_years as value, life_low as low, life_high as high,
    'years' as unit
from economic_life
where method = 'annuity'
union all
select fleet, 'mdbf', mdbf, mdbf_low, mdbf_high, distance_unit
from reliability
cross join project
union all
select fleet, 'mtbf', mtbf_hours, mtbf_hours_low, mtbf_hours_high, 'hours'
from reliability
union all
select fleet, 'saving from ' || scenario, total_saving, total_saving_low, total_saving_high,
    currency || ' per year'
from savings
cross join project
where is_configured
union all
-- Spares come in whole vehicles, so one more or fewer is rounding and not news.
select fleet, 'spares', spares, spares - 1, spares + 1, 'vehicles'
from shop_plan
where is_recommended
qualify row_number() over (partition by fleet order by method != 'simulation') = 1
