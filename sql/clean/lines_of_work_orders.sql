-- Identical rows count once, unless the order's total shows that each of them was charged.
create temp table charged_in_full as
select record_id
from record_lines
where record_id in (select record_id from record_lines where copy > 1)
group by record_id
having max(total_cost) <> 0
    and same_money(sum(sum_of_parts(labor_cost, parts_cost, other_cost)), max(total_cost));

create temp view counted_lines as
select *, sum_of_parts(labor_cost, parts_cost, other_cost) as parts_sum
from record_lines
where copy = 1 or record_id in (from charged_in_full);

-- One row per order with several rows: which of its figures are the order's, repeated on each line.
create temp table repeats as
with compared as (
    select
        record_id,
        export,
        count(*) > 1 and count(total_cost) = count(*) and min(total_cost) = max(total_cost)
            as same_total,
        min(total_cost) < max(total_cost) as totals_differ,
        min(hash(labor_cost, parts_cost, other_cost))
            = max(hash(labor_cost, parts_cost, other_cost)) as same_split,
        bool_and(coalesce(same_money(parts_sum, total_cost), false)) as each_line_adds_up,
        coalesce(same_money(sum(parts_sum), max(total_cost)), false) as all_lines_add_up,
        min(repair_hours) < max(repair_hours) as repairs_differ,
        min(downtime_hours) < max(downtime_hours) as downtimes_differ
    from counted_lines
    group by record_id, export
    having count(*) > 1
),

-- A file whose lines usually differ in a column gives that column per line. Two equal values there
-- are a coincidence, not the order's total repeated.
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

insert into problems by name
select
    source_file as path, 'work_orders' as kind, source_sheet, source_row,
    'total_cost' as column_name, total_cost as value, 'total_repeated' as rule,
    'Every line of this order has the same total. It counts once.' as message
from counted_lines
join repeats using (record_id)
where is_doubtful and total_cost <> 0
qualify row_number() over (partition by record_id order by source_sheet, source_row) = 1;
