"""fleetlife.toml, one file per section. Field descriptions become the manual's settings page."""
