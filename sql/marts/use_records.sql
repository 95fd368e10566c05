-- One row per usage record, and per pair of successive meter readings.
select
    fleet, vehicle_id, vehicle_key, 'usage' as basis, period_start, period_end,
    distance, operating_hours, false as is_estimated, source_file, source_sheet, source_row
from usage
union all by name
select * exclude (start_reading, source_kind), 'readings' as basis from meter_intervals
