-- An as-of date that gives the same old orders, and seldom moves: it matters to them only while one
-- has a step that comes later.
select least((from as_of), greatest(date '{{recent_from}}', max(last_step))) as as_of
from (
    select day, last_step from log_days
    union all
    select logged_at::date, greatest(work_started_at, work_finished_at, closed_at)::date from settled
)
where day < '{{recent_from}}'
