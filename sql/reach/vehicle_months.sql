-- A vehicle's distance since new adds up all its earlier months.
select date '0001-01-01' as first_day, 'exposure_months' as only_of
