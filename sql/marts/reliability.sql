-- One row per fleet, over the window.
select * exclude (scope, month, subsystem, is_partial, logs_service)
from reliability_totals
left join (select * exclude (month, subsystem) from reliability_limits) using (fleet, scope)
where scope = 'window'
