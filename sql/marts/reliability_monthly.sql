-- One row per fleet and month.
select * exclude (scope, subsystem, window_start, window_end, logs_service)
from reliability_totals
left join (select * exclude (subsystem) from reliability_limits) using (fleet, scope, month)
where scope = 'month'
