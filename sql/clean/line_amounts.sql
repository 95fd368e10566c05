-- Which figures on an order's lines are the whole order's, written again on each: the view
-- counted_lines gives those once.
create temp view single_lines as
select
    *,
    sum_of_parts(labor_cost, parts_cost, other_cost) as parts_sum,
    hash(part, kind, subsystem, service) as task
from record_lines
anti join repeated_lines using (row_id);

-- True if every line has the same figure, false if they differ, and NULL if there is none.
create temp macro is_same(figure) as case when max(abs(figure)) > 0 then
    count(figure) = count(*) and min(figure) = max(figure)
end;

-- One row per order and layout, with is_same for each column.
create temp table sameness as
with compared as (
    select
        part, layout,
        coalesce(min(repeated_totals), 'none') as answer,
        min(source_file) as path,
        min(work_order_id) as work_order_id,
        -- Rows that are known to be equal lines show nothing, being equal in every cell.
        min(cells) < max(cells) or min(repeated_rows) is distinct from 'add' as is_telling,
        bool_and(coalesce(same_money(parts_sum, total_cost), false)) as each_adds_up,
        min(hash(labor_cost, parts_cost, other_cost))
            < max(hash(labor_cost, parts_cost, other_cost))
            as splits_differ,
        -- The lines' parts can prove that a total is the order's.
        min(total_cost) = max(total_cost) and max(total_cost) != 0 and case
            when count(total_cost) > 1 then same_money(sum(parts_sum), max(total_cost))
            else sum(parts_sum) <= max(total_cost) + 0.02
                and bool_or(same_money(parts_sum, total_cost)) is not true
        end as is_proven,
        case when count(total_cost) > 1 and max(abs(total_cost)) > 0 then
            min(total_cost) = max(total_cost) and not (each_adds_up and splits_differ)
        end as same_total,
        is_same(columns(['labor_cost', 'parts_cost', 'other_cost'])),
        is_same(columns(['labor_hours', 'repair_hours', 'downtime_hours']))
    from single_lines
    group by part, layout
    having count(*) > 1
)

select * exclude (same_total) replace (is_proven is true as is_proven), same_total as total_cost
from compared;

create temp view same_figures as
unpivot sameness on columns('_cost$|_hours$') into name figure value is_same;

-- One row per layout and column: whether it repeats the order's figure. NULL where nothing shows.
create temp table habits as
with counted as (
    select
        layout, answer, figure,
        count_if(not is_same or (is_proven and figure != 'total_cost')) as unlike,
        greatest(count_if(is_telling) - unlike, 0) as alike,
        count_if(is_proven) as proven
    from same_figures
    group by layout, answer, figure
)

select layout, answer, figure, case
    when figure in ('repair_hours', 'downtime_hours') then unlike < greatest(3, alike)
    when 10 * unlike >= alike or answer = 'add' then false
    when answer = 'once' or (figure = 'total_cost' and 2 * proven > alike) then true
    -- The hours of two mechanics on one job are often equal.
    when figure = 'labor_hours' and alike < 3
        and bool_or(unlike > 0 and figure like '%cost') over (partition by layout) then false
end as repeats
from counted;

create temp view judged_figures as
select * replace (if(is_proven and figure like '%cost', figure = 'total_cost', repeats) as repeats)
from same_figures
join habits using (layout, answer, figure)
where is_same;

-- One row per task and figure, in a layout that gives a task's labor on each of its parts.
create temp table task_labor as
with tasks as (
    select
        task, part, layout,
        coalesce(min(repeated_totals), 'none') as answer,
        min(source_file) as path,
        min(work_order_id) as work_order_id,
        min(cells) < max(cells) as is_telling,
        is_same(columns(['labor_cost', 'labor_hours']))
    from single_lines
    where layout in (select layout from habits where figure like 'labor%' and not repeats)
    group by task, part, layout
    having count(*) > 1
)

from (unpivot tasks on labor_cost, labor_hours into name figure value is_same)
semi join (from habits where not repeats and answer != 'add') using (layout, answer, figure)
window alike as (partition by layout, answer, figure)
qualify is_same and count_if(is_same and is_telling) over alike
    > greatest(2, 10 * count_if(not is_same) over alike);

insert into questions
select 'repeated_totals', path, format(
    '{{:,}} of its orders, such as {{}}, have the same {{}} on every line{{}}. It may be each '
    || 'line''s own, or the sum for all.',
    count(distinct part), min(work_order_id),
    array_to_string(list_sort(list(distinct figure)), ' and '), max(scope)
)
from (
    select path, part, work_order_id, figure, '' as scope from judged_figures where repeats is null
    union all
    select path, part, work_order_id, figure, ' of a task' from task_labor where answer = 'none'
)
group by path;

-- Labor and parts may have a sheet each. A sheet of totals beside them would count them again.
insert into questions
with sheets as (
    select
        record_id, source_file, min(source_sheet) as sheet, min(work_order_id) as work_order_id,
        sum({cost}) as cost, count(total_cost) > 0 as has_total
    from single_lines
    where source_sheet is not null and repeated_totals is distinct from 'add'
    group by record_id, source_file, layout
    having sum({cost}) != 0
),

on_several as (
    select source_file, min(work_order_id) as work_order_id, min(sheet) as one, max(sheet) as other
    from sheets
    group by record_id, source_file
    having count(*) > 1 and bool_or(has_total)
)

select 'sheets', source_file, format(
    '{{:,}} of its orders, such as {{}}, have costs on both "{{}}" and "{{}}". One sheet may sum up '
    || 'the other.',
    count(*), min(work_order_id), min(one), max(other)
)
from on_several
group by source_file;

-- One row per line of an order with such a figure. The first line of repairs keeps it. A total is
-- shared among the lines by their own parts, and that line takes the rest.
create temp table adjusted_lines as
with repeats as (
    select part, list(figure) as once
    from (
        select part, figure from judged_figures where repeats
        union
        select part, 'total_cost' from sameness where is_proven
        union
        select part, task || figure from task_labor
    )
    group by part
),

blanked as (
    select
        row_id, part, total_cost, single_lines.parts_sum as written_sum,
        'total_cost' in once as is_whole_total,
        row_number() over (
            partition by part order by total_cost is null, kind_rank(kind), source_sheet, source_row
        ) = 1 as keeps,
        row_number() over (partition by task order by source_sheet, source_row) > 1 as follows,
        if(
            (not keeps and 'labor_cost' in once) or (follows and (task || 'labor_cost') in once),
            null, labor_cost
        ) as labor,
        if(not keeps and 'parts_cost' in once, null, parts_cost) as parts,
        if(not keeps and 'other_cost' in once, null, other_cost) as other,
        if(
            (not keeps and 'labor_hours' in once) or (follows and (task || 'labor_hours') in once),
            null, labor_hours
        ) as hours,
        if(not keeps and 'repair_hours' in once, null, repair_hours) as repair,
        if(not keeps and 'downtime_hours' in once, null, downtime_hours) as downtime,
        sum_of_parts(labor, parts, other) as parts_sum
    from single_lines
    join repeats using (part)
)

select row_id, labor, parts, other, hours, repair, downtime, case
    when not is_whole_total
        then if(same_money(written_sum, total_cost), coalesce(parts_sum, 0), total_cost)
    when keeps
        then total_cost - coalesce(total(if(keeps, null, parts_sum)) over (partition by part), 0)
    else coalesce(parts_sum, 0)
end as total
from blanked;

create temp view changed_lines as
select single_lines.* replace (
    labor as labor_cost, parts as parts_cost, other as other_cost, total as total_cost,
    hours as labor_hours, repair as repair_hours, downtime as downtime_hours
)
from single_lines
join adjusted_lines using (row_id);

create temp view counted_lines as
from single_lines anti join adjusted_lines using (row_id) union all from changed_lines;

insert into left_out by name
select
    source_file, 'work_orders' as kind, 'order_total' as outcome, true as rows_stay,
    nullif(round(coalesce(written.cost, 0) - coalesce(counted.cost, 0), 6), 0) as cost,
    nullif(coalesce(written.labor_hours, 0) - coalesce(counted.labor_hours, 0), 0) as labor_hours
from (select row_id, {booked} from single_lines) as written
join (select row_id, {booked} from changed_lines) as counted using (row_id, source_file)
where written.cost is distinct from counted.cost
    or written.labor_hours is distinct from counted.labor_hours;
