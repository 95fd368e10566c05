-- One row per file of the roster.
with kept as (
    select source_file, count(*) as vehicles, count(*) filter (in_service_on > as_of) as later
    from roster, as_of
    group by source_file
)

select
    source_file as path,
    'vehicles' as kind,
    accepted - coalesce(vehicles, 0) as rows_duplicate,
    coalesce(later, 0) as rows_skipped
from (select source_file, count(*) as accepted from roster_rows group by source_file)
left join kept using (source_file)
