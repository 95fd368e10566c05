-- One row per row of a price index, and whether it holds: each month comes from its last file.
create temp table index_rows as
select
    *,
    export = max(export) over same_month and row_number() over same_value = 1 as holds,
    -- Values that were brought to one base still differ by their rounding.
    min(index_value * scale) over same_month
        * if(min(scale) over same_month < max(scale) over same_month, 1.02, 1)
        < max(index_value * scale) over same_month
        and min(export) over same_month < export as is_restated
from raw_price_index
join bases on export = export_of(source_file, source_sheet)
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
    total(index_value * scale) / count(*) as level,
    min((source_file, source_sheet, source_row)) as origin
from finest
group by month;

-- One row per value of the index after the first: its ratio to the one before, and the months
-- between the middles of their periods.
create temp view index_steps as
with periods as (
    select
        origin, min(month) as month, min(level) as level,
        avg(12 * year(month) + month(month)) as middle
    from index_months
    group by origin
)

select
    origin, month, level,
    lag(origin) over in_order as earlier_origin,
    level / lag(level) over in_order as change,
    middle - lag(middle) over in_order as months
from periods
window in_order as (order by month)
qualify months > 0;

insert into problems (path, kind, source_sheet, source_row, column_name, value, rule, message)
select
    source_file, 'price_index', source_sheet, source_row, 'index_value', index_value, 'restated',
    'An earlier file gives this month another value. This one holds.'
from index_rows
where holds and is_restated
union all
select
    origin[1], 'price_index', origin[2], origin[3], 'index_value', level, 'index_jump',
    format(
        'The index moves by {{:+.0f}}% in {{}}, and every earlier cost and price with it. '
        || 'Check that all values share one base.',
        100 * (change - 1), strftime(month, '%B %Y')
    )
from index_steps
where abs(ln(change)) > ln(1.25) and months <= 3
    or change < 0.8 and months <= 12;

insert into problems (path, kind, rule, message)
select distinct
    source_file, 'price_index', 'index_rebased',
    format(
        'Its values are {{:.3g}} times those that earlier files give for the same periods. '
        || 'That is taken for a new base, and the earlier files are linked to it.',
        step
    )
from index_rows
where step != 1
union all
select
    'inbox/price_index', 'price_index', 'index_behind',
    format(
        'The index ends in {{}}. Since then prices are taken to move at inflation_rate. '
        || 'Add its later values.',
        strftime(last_month, '%B %Y')
    )
from (select max(month) as last_month from index_months),
    (select coalesce(median(months), 12) as usual_months from index_steps),
    as_of
-- The next value is due one period on, and comes some months after that.
where date_diff('month', last_month, as_of) > usual_months + 6;
