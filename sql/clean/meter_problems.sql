-- One problem per reading that was left out, or that begins a new run.
insert into problems by name
select
    source_file as path,
    kind,
    source_sheet,
    source_row,
    column_name,
    format('{{:.10g}}', reading) as value,
    rule,
    concat('Vehicle ', readings.vehicle_id, ': ', case rule
        when 'implausible_reading' then 'this reading does not fit the others, and is not used.'
        when 'lost_digit' then 'this reading lacks its last digit, and is multiplied by ten.'
        when 'meter_jump' then format('a rise of {{:.0f}}, far above its pace, is counted.', use)
        when 'meter_rollover' then format('the meter rolled over, after running {{:.0f}}.', use)
        else format('the meter starts anew here. The gap is estimated at {{:.0f}}.', use)
    end) as message
from verdicts
join meters_read using (meter)
join readings
    on readings.fleet = meters_read.fleet
    and readings.vehicle_key = meters_read.vehicle_key
    and epoch_us(read_at) = moment
where reading = if(column_name = 'odometer', odometer, hour_meter);

-- A reading that is left out takes no use with it: the next one spans the gap.
insert into left_out by name
select path as source_file, kind, rule as outcome, true as rows_stay, 0 as distance
from problems
where rule = 'implausible_reading' and column_name = 'odometer'
union all by name
select path as source_file, kind, rule as outcome, true as rows_stay, 0 as operating_hours
from problems
where rule = 'implausible_reading' and column_name = 'hour_meter';
