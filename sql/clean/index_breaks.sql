-- Signs that two files of the price index have different bases. One row per jump between files that
-- is far larger than the index's usual change.
with usual as (
    select quantile_cont(abs(ln(change)) / months, 0.9) as monthly_step from index_steps
)

select origin[1], earlier_origin[1], month, change - 1
from index_steps, usual
where export_of(origin[1], origin[2]) != export_of(earlier_origin[1], earlier_origin[2])
    and abs(ln(change)) > 0.05 + 3 * monthly_step * months
order by month
