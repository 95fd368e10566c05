-- One row per record of consumption. A year's total is priced at the middle of the year.
select kept.*, cost * price_factor as real_cost
from kept
left join price_levels on month = least(
    month_of(first_day + ((last_day - first_day) // 2)::int),
    (select month_of(as_of) from as_of)
)
