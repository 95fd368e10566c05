-- One row per incident. A breakdown is classed by its delay, where that is known.
select * replace (
    case
        when kind <> 'breakdown' then kind
        when delay_minutes > {minutes} or vehicle_replaced then 'pull_in'
        when delay_minutes is not null then 'roadcall'
        else 'breakdown'
    end as kind,
    coalesce(garage, roster_garage) as garage
)
from kept
