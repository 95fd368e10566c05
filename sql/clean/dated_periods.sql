-- One row per accepted row of {kind}, with its period filled in.
create or replace temp view dated as
with filled as (
    select
        raw.* replace (
            coalesce(inferred.period_start, raw.period_start) as period_start,
            coalesce(
                raw.period_end,
                inferred.period_end,
                if(files.is_monthly, last_day(raw.period_start), raw.period_start)
            ) as period_end
        ),
        raw.period_start as logged_at,
        raw.period_end is null as is_inferred
    from raw_{kind} as raw
    join (from log_files where kind = '{kind}') as files using (source_file)
    left join (from inferred_periods where kind = '{kind}') as inferred
        on if(raw.period_end is null, raw.period_start, null) = logged_on
        and raw.vehicle_id is not distinct from logged_id
        and raw.fleet is not distinct from logged_fleet
        and files.is_monthly = inferred.is_monthly
)

select *, period_start as first_day, period_end as last_day from filled
