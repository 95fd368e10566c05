-- The rows of `changes`: answers before constants, and the largest move first.
-- What came, went or changed its unit has no size, and leads.
from changes
order by
    is_constant,
    case when unit is not distinct from previous_unit then
        abs(value - previous_value) / nullif(greatest(abs(value), abs(previous_value)), 0)
    end desc nulls first,
    fleet,
    measure
