-- Which rows of an order only write another again: the table repeated_lines. In a file of lines,
-- equal lines all count. One row per order and layout:
create temp table order_shapes as
select
    part, layout,
    min(repeated_rows) as answer,
    min(source_file) as path,
    min(work_order_id) as work_order_id,
    min(first_day) as day,
    count(*) as row_count,
    min(cells) < max(cells) as has_lines,
    min(hash(kind, subsystem, description)) < max(hash(kind, subsystem, description)) as has_jobs,
    not has_jobs and (
        min(updated_at) < max(updated_at)
        or arg_min({progress}, source_row) < arg_max({progress}, source_row)
    ) as moves_on,
    coalesce(bool_or({cost} != 0 or labor_hours != 0), false) as matters,
    coalesce(
        max(total_cost) != 0
        and same_money(sum(sum_of_parts(labor_cost, parts_cost, other_cost)), max(total_cost)),
        false
    ) as is_charged_in_full
from record_lines
group by part, layout;

-- One row per layout. It is one of lines if orders with different rows are over 1% of its rows.
create temp table layouts as
with sizes as (
    select layout, sum(accepted) as all_rows
    from accepted_rows
    join (select distinct layout, path as source_file from order_shapes) using (source_file)
    group by layout
)

select
    layout, all_rows,
    100 * count_if(has_lines and not moves_on) >= all_rows as is_of_lines,
    count_if(moves_on) > count_if(has_jobs) as has_versions
from order_shapes
join sizes using (layout)
group by layout, all_rows;

create temp table equal_lines as
select
    row_id, part, cells,
    row_number() over (partition by part, cells order by source_sheet, source_row) as copy,
    count(*) over (partition by part, cells) as copies,
    lag(source_row) over (partition by part order by source_sheet, source_row)
        is distinct from source_row - 1 as starts_a_run
from record_lines
semi join (select part, cells from record_lines group by all having count(*) > 1)
    using (part, cells);

-- One row per order that the file may hold several times, since each of its rows comes again.
create temp table doubled_orders as
with doubled as (
    select order_shapes.*, min(copies) as fewest, count_if(starts_a_run) as runs
    from equal_lines
    join order_shapes using (part)
    group by all
    having count(*) = row_count
),

doubled_days as (
    select path, day
    from (select path, day, sum(row_count) as row_count from doubled group by all)
    join accepted_rows on source_file = path and first_day = day
    group by path, day, row_count
    having row_count >= sum(accepted)
)

select
    *,
    if(is_of_lines and runs > 1, least(runs, fewest), fewest) as times,
    -- In a log of one row per order, a few rows that come twice are plainly slips.
    answer = 'once' or not matters
        or (not is_of_lines and 100 * sum(row_count - 1) over (partition by layout) <= all_rows)
        as counts_once
from doubled
join layouts using (layout)
where answer is distinct from 'add' and not is_charged_in_full and (
    not is_of_lines or runs > 1
        or (has_lines and (path, day) in (select (path, day) from doubled_days))
);

-- One row per order whose rows are one job as it moved on, as in a history of its changes.
create temp view versioned_orders as
from order_shapes
join layouts using (layout)
anti join doubled_orders using (part)
where moves_on and has_versions and answer is distinct from 'add';

insert into questions
select 'repeated_rows', path, format(
    '{{:,}} of its orders, such as {{}}, {{}}', count(*), min(work_order_id), finding
)
from (
    select path, work_order_id, 'have each row more than once. They may be equal lines, or the '
        || 'same order twice. If the file is several exports pasted together, save each apart.'
        as finding
    from doubled_orders
    where counts_once is not true
    union all
    select path, work_order_id, 'come again with a later update or closing. Those rows may be '
        || 'lines, or versions of which the latest holds.'
    from versioned_orders
    where answer is null and matters
)
group by path, finding;

create temp table repeated_lines as
select row_id from equal_lines join doubled_orders using (part) where copy > ceil(copies / times)
union all
select row_id
from record_lines
semi join versioned_orders using (part)
qualify row_number() over (
    partition by part order by updated_at desc, {progress} desc, source_sheet desc, source_row desc
) > 1;
