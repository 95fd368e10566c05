-- One row per fleet and subsystem, over the window.
select * exclude (scope, month, is_partial, logs_service)
from reliability_totals
left join (select * exclude (month) from reliability_limits) using (fleet, scope, subsystem)
where scope = 'subsystem'
