-- The rows of log_days for every log, with the columns that only some kinds have.
create temp table days as
select
    null::text as kind, null::text as source_file, null::date as day, null::text as date_precision,
    null::bigint as row_count, null::timestamp as last_moment, null::date as last_day,
    null::bool as has_totals, null::bigint as closings, null::bigint as finishes,
    null::date as last_step
where false
{days};
