-- One row per name of an asset class or a mode: its useful life benchmark.
-- These are the US Federal Transit Administration's defaults.
with classes (asset_class, benchmark_life_years, other_names) as (
    values
        ('automobile', 8, []), ('minivan', 8, []), ('van', 8, []), ('suv', 8, []),
        ('cutaway', 10, []), ('minibus', 10, []),
        ('trolleybus', 13, ['trolley_bus', 'tb']),
        ('bus', 14, ['motor_bus', 'mb']), ('articulated_bus', 14, []),
        ('double_decker_bus', 14, []), ('over_the_road_bus', 14, []), ('school_bus', 14, []),
        ('service_truck', 14, []),
        ('steel_wheel_vehicle', 25, []),
        ('light_rail', 31, ['lr']), ('heavy_rail', 31, ['hr', 'subway', 'metro']),
        ('streetcar', 31, ['tram', 'sr']), ('monorail', 31, []), ('automated_guideway', 31, []),
        ('commuter_locomotive', 39, []), ('commuter_coach', 39, []),
        ('commuter_railcar', 39, ['commuter_rail', 'cr']),
        ('ferry', 42, ['fb']),
        ('vintage_trolley', 58, [])
)

select unnest([asset_class] || other_names) as name, asset_class, benchmark_life_years
from classes
