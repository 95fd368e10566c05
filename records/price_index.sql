-- One row per row of a price index, and whether it holds: each month comes from its last file.
create temp table index_rows as
select
    *,
    export_of(source_file, source_sheet) as export,
    export = max(export) over same_month and row_number() over same_value = 1 as holds,
    min(index_value) over same_month < max(index_value) over same_month
        and min(export) over same_month < export as is_restated
from raw_price_index
window
    same_month as (partition by month_of(month), date_precision = 'year'),
    same_value as (
        partition by export, month, date_precision, index_value order by source_sheet, source_row
    );

-- One row per month with a value. A year's value fills the months that have none of their own.
create temp table index_months as
with spread as (
    select
        unnest(months_between(month, period_last_day(month, date_precision))) as month,
        * exclude (month)
    from index_rows
    where holds
),

finest as (
    from spread qualify rank() over (partition by month order by date_precision = 'year') = 1
)

select
    month,
    total(index_value) / count(*) as level,
    min((source_file, source_sheet, source_row)) as origin
from finest
group by month;

insert into problems (path, kind, source_sheet, source_row, column_name, value, rule, message)
select
    source_file, 'price_index', source_sheet, source_row, 'index_value', index_value, 'restated',
    'An earlier file gives this month another value. This one holds.'
from index_rows
where holds and is_restated
union all
select
    origin[1], 'price_index', origin[2], origin[3], 'index_value', level, 'index_jump',
    'The index moves by more than a quarter in one month. Check that all values share one base.'
from index_months
window in_order as (order by month)
qualify abs(ln(level / lag(level) over in_order)) > ln(1.25)
    and date_diff('month', lag(month) over in_order, month) = 1;
