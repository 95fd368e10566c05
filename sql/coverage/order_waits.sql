-- One row per fleet, month and wait of its work orders: how long they took to close, or since when
-- they have awaited a cost.
select
    fleet,
    month_of(opened_at) as month,
    closed_at::date - opened_at::date as days_to_close,
    case when awaits_cost(is_open, total_cost) then opened_at::date end as pending_since,
    count(*) as orders
from work_orders
group by all
