-- One row per order that has several rows. Its costliest line gives its kind and subsystem.
with weighed as (
    select *, -coalesce(if(total_repeats, parts_sum, total_cost), parts_sum, labor_hours, 0) as rank
    from batch
    left join repeats using (record_id)
)

select
    record_id,
    min(columns(['work_order_id', 'opened_at', 'work_started_at', 'incident_id', 'severity'])),
    max(columns(['work_finished_at', 'closed_at', 'has_bad_closing', 'updated_at', 'odometer'])),
    arg_min(kind, (kind <> 'roadcall', rank, kind <> 'corrective', kind)) as kind,
    arg_min(columns(['subsystem', 'is_subsystem_inferred']), (rank, subsystem))
        filter (subsystem is not null),
    array_to_string(list_sort(list_distinct(list(description))), '; ').nullif('') as description,
    added(repair_hours, repair_repeats) as repair_hours,
    added(downtime_hours, downtime_repeats) as downtime_hours,
    added(labor_hours, split_repeats) as labor_hours,
    added(labor_cost, split_repeats) as labor_cost,
    added(parts_cost, split_repeats) as parts_cost,
    added(other_cost, split_repeats) as other_cost,
    case
        when count(total_cost) = 0 then null
        -- The order's total may stand on one line alone.
        when bool_or(total_repeats) or same_money(sum(parts_sum), sum(total_cost))
            then added(total_cost, total_repeats)
        when count(total_cost) = 1 and not bool_or(same_money(parts_sum, total_cost)) is true
            then max(total_cost)
        else total(coalesce(total_cost, parts_sum))
    end as total_cost
from weighed
group by record_id
