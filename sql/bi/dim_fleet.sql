-- One row per fleet.
select fleet, mode, is_active, benchmark_life_years, planned_life_years from main.fleets
