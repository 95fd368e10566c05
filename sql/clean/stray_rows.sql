-- One problem per row of {kind} that has a stray date.
insert into problems by name
select
    source_file as path,
    '{kind}' as kind,
    source_sheet,
    source_row,
    '{dated}' as column_name,
    day::text as value,
    'stray_date' as rule,
    format(
        'Row {{}} is dated {{}}, but the rest of the log {{}} on {{}}. The date is likely mistyped, '
        || 'so the row is left out. Correct it or, if it is right, set stray_after_days = {{}} '
        || 'under [calibration].',
        source_row, day, if(day < nearest_day, 'begins', 'ends'), nearest_day, abs(day - nearest_day)
    ) as message
from raw_{kind} as raw
join (select day, nearest_day from stray_days where kind = '{kind}')
    on raw.{dated}::date = day
