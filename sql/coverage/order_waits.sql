-- How many days work orders took to close, or since when they have been open with no cost.
-- One row per fleet, month and such wait.
select
    fleet,
    month_of(opened_at) as month,
    closed_at::date - opened_at::date as days_to_close,
    case when awaits_cost(is_open, total_cost) then opened_at::date end as pending_since,
    count(*) as orders
from work_orders
where is_first_job
group by all
