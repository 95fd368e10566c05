-- One row per step of the index, from one file to another, that is far beyond its usual steps.
with usual as (
    select quantile_cont(abs(ln(change)) / months, 0.9) as monthly_step from index_steps
)

select origin[1], earlier_origin[1], month, change - 1
from index_steps, usual
where export_of(origin[1], origin[2]) != export_of(earlier_origin[1], earlier_origin[2])
    and abs(ln(change)) > 0.05 + 3 * monthly_step * months
order by month
