# Serves the project that FLEETLIFE_PROJECT names.
load_from:
  - python_module:
      module_name: fleetlife.pipelines.definitions
      location_name: fleetlife
