-- Identical rows count once, unless the order's total shows that each of them was charged.
create temp table counted_lines as
select *, sum_of_parts(labor_cost, parts_cost, other_cost) as parts_sum
from record_lines
window same_order as (partition by record_id)
qualify copy = 1 or (
    max(total_cost) over same_order <> 0
    and same_money(sum(parts_sum) over same_order, max(total_cost) over same_order)
);

-- One row per order with several rows: which of its figures are the order's, repeated on each line.
create temp table repeats as
with compared as (
    select
        record_id,
        export,
        count(*) > 1 and count(total_cost) = count(*) and min(total_cost) = max(total_cost)
            as same_total,
        min(total_cost) < max(total_cost) as totals_differ,
        count(distinct (labor_cost, parts_cost, other_cost)) = 1 as same_split,
        bool_and(coalesce(same_money(parts_sum, total_cost), false)) as each_line_adds_up,
        coalesce(same_money(sum(parts_sum), max(total_cost)), false) as all_lines_add_up,
        min(repair_hours) < max(repair_hours) as repairs_differ,
        min(downtime_hours) < max(downtime_hours) as downtimes_differ
    from counted_lines
    group by record_id, export
    having count(*) > 1
),

-- Where a column differs from line to line in most of a file's orders, equal values are chance.
habits as (
    select
        export,
        count(*) filter (totals_differ) >= greatest(3, count(*) / 2) as totals_per_line,
        count(*) filter (repairs_differ) >= greatest(3, count(*) / 2) as repairs_per_line,
        count(*) filter (downtimes_differ) >= greatest(3, count(*) / 2) as downtimes_per_line
    from compared
    group by export
)

select
    record_id,
    same_total and (
        all_lines_add_up or not (totals_per_line or (each_line_adds_up and not same_split))
    ) as total_repeats,
    total_repeats and each_line_adds_up and not all_lines_add_up as split_repeats,
    total_repeats and not all_lines_add_up as is_doubtful,
    not (repairs_differ or repairs_per_line) as repair_repeats,
    not (downtimes_differ or downtimes_per_line) as downtime_repeats
from compared
join habits using (export);

create temp macro added(amount, repeats) as if(bool_or(repeats), max(amount), total(amount));

-- One row per such order. Its costliest line gives its kind and subsystem.
create temp table merged as
with weighed as (
    select *, -coalesce(if(total_repeats, parts_sum, total_cost), parts_sum, labor_hours, 0) as rank
    from counted_lines
    left join repeats using (record_id)
)

select
    record_id,
    min(columns(['work_order_id', 'opened_at', 'work_started_at', 'incident_id'])),
    max(columns(['work_finished_at', 'closed_at', 'updated_at', 'odometer'])),
    arg_min(kind, (kind <> 'roadcall', rank, kind <> 'corrective', kind)) as kind,
    arg_min(subsystem, (rank, subsystem)) as subsystem,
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
group by record_id;

insert into problems by name
select
    source_file as path, 'work_orders' as kind, source_sheet, source_row,
    'total_cost' as column_name, total_cost as value, 'total_repeated' as rule,
    'Every line of this order has the same total. It counts once.' as message
from counted_lines
join repeats using (record_id)
where is_doubtful and total_cost <> 0
qualify row_number() over (partition by record_id order by source_sheet, source_row) = 1;
