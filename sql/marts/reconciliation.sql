-- One row per file, kind, amount and outcome. What was read, and no rule set aside, is published.
with entries as (
    from book_entries
    window same_amount as (partition by path, kind, amount)
    -- Most files lack some of their kind's amounts.
    qualify bool_or(outcome = 'read') over same_amount and bool_or(total != 0) over same_amount
)

select path, kind, amount, outcome, sum(rows) as rows, round(coalesce(total(total), 0), 6) as total
from entries
where outcome != 'read'
group by all
union all
select
    path, kind, amount, 'published',
    sum(case when outcome = 'read' then rows when rows_stay then 0 else -rows end),
    round(total(if(outcome = 'read', total, -total)), 6)
from entries
group by all
