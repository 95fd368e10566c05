-- One row per fleet whose failures have a severity.
select member as fleet, ratio(nullif(total(numerator), 0), total(denominator)) as major_mdbf
from kpis
cross join run_window
where measure = 'major_mdbf' and dimension = 'fleet' and period = 'month'
    and period_start between window_start and window_end
group by member
