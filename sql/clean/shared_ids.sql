-- One row per suspect that has an id.
create temp view numbered as
select
    rowid as row_id,
    source_sheet,
    source_row,
    unpadded({id}) as number,
    export,
    {dated} as opened,
    concat(fleet, chr(31), vehicle_key) as vehicle,
    vehicle_key is not null as has_vehicle,
    {updated} as updated,
    {progress} as progress,
    hash({content}) as content
from suspects
where {id} is not null;

-- One row per row whose id occurs with several vehicles or dates: which record of that id it is.
create temp table told_apart as
with contested as (
    select number
    from numbered
    group by number
    having min(vehicle) <> max(vehicle) or min(opened) <> max(opened)
),

-- An order's later lines often leave the vehicle blank.
filled as (
    select
        row_id, number, export, opened,
        if(has_vehicle, vehicle, arg_max(vehicle, (has_vehicle, vehicle)) over same_entry)
            as vehicle,
        bool_or(has_vehicle) over same_entry as has_vehicle
    from numbered
    semi join contested using (number)
    window same_entry as (partition by number, export, opened)
),

compared as (
    select
        *,
        min(vehicle) over same_time = max(vehicle) over same_time
            and min(opened) over same_vehicle = max(opened) over same_vehicle as stands_alone,
        min(vehicle) over same_entry <> max(vehicle) over same_entry as covers_several
    from filled
    window
        same_time as (partition by number, opened),
        same_vehicle as (partition by number, vehicle),
        same_entry as (partition by number, export, opened)
),

-- A file has its own numbering if most of the ids that it shares with other files belong there to
-- other vehicles and dates.
own_numbering as (
    select export
    from compared
    group by export
    having count(distinct number) filter (stands_alone) >= greatest(3, count(distinct number) / 2)
),

-- Otherwise the same id and time with another vehicle is one record, whose vehicle was corrected.
corrected as (
    select * replace (
        case when bool_or(covers_several or export in (from own_numbering)) over same_time
            then vehicle
            else arg_max(vehicle, (has_vehicle, export)) over same_time
        end as vehicle,
        bool_or(has_vehicle) over same_time as has_vehicle
    )
    from compared
    window same_time as (partition by number, opened)
),

-- Where ids restart each year, one vehicle may get the same id twice. Rows more than 180 days apart
-- are different records.
paused as (
    select *, opened - lag(opened) over in_order > interval 180 days as is_restart
    from corrected
    window in_order as (partition by number, vehicle order by opened)
),

spells as (
    select *, count(*) filter (is_restart) over in_order as spell
    from paused
    window in_order as (partition by number, vehicle order by opened)
),

started as (
    select
        *,
        min(opened) over (partition by number, vehicle, spell, export) as start,
        bool_or(export in (from own_numbering)) over (partition by number) as is_own
    from spells
),

linked as (
    select *, min(start) over (partition by number, vehicle, spell, opened) as first_start
    from started
),

-- With no vehicle, or a file's own numbering, two files' rows are one record only if they share a
-- time of opening.
anchored as (
    select *, case when is_own or not has_vehicle
        then min(first_start) over (partition by number, vehicle, spell, export)
    end as anchor
    from linked
)

select row_id, dense_rank() over (partition by number order by vehicle, spell, anchor) as record
from anchored;
