# Written by fleetlife once; yours to edit.
telemetry:
  enabled: false
nux:
  enabled: false
# Steps log through Dagster, so there is no need to capture their output in files.
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
# Each large project needs up to 2 GB of memory while it runs.
concurrency:
  runs:
    max_concurrent_runs: 4
retention:
  schedule:
    purge_after_days: 90
