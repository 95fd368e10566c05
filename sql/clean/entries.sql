-- One row per file, amount and rule: what the table left_out holds. Rows that go take all of their
-- kind's amounts with them. Rows that stay lose only those that a rule changes.
with gone as (
    select source_file as path, kind, outcome, sum(lines) as rows, total(columns({amounts}))
    from left_out
    where not rows_stay
    group by source_file, kind, outcome
)

select *, false as rows_stay
from gone unpivot include nulls (total for amount in (columns({amounts})))
where (kind, amount) in ({amounts_of_kinds})
union all by name
select
    source_file as path, kind, outcome, rows_stay, amount, sum(lines) as rows,
    total(change) as total
from (from left_out where rows_stay) unpivot (change for amount in (columns({amounts})))
group by all
