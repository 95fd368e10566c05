-- One row per fleet, log and month whose export looks missing or incomplete.
select fleet, log as kind, month, missing_records as expected_records, reason as message
from coverage
where missing_records is not null
