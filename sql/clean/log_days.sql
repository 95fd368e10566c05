-- One row per file of {kind}, day and precision.
select
    '{kind}' as kind,
    source_file,
    {dated}::date as day,
    date_precision,
    count(*) as row_count,
    max({dated}) as last_moment,
    {facts}
from raw_{kind}
group by all
