# Written by fleetlife once; yours to edit.
telemetry:
  enabled: false
nux:
  enabled: false
# Steps log through Dagster, so there is no need to capture their output in files.
compute_logs:
  module: dagster._core.storage.noop_compute_log_manager
  class: NoOpComputeLogManager
# Runs wait their turn, so that each has the machine's memory to itself.
concurrency:
  runs:
    max_concurrent_runs: 1
# Without this, a run that was killed would hold its turn for ever.
run_monitoring:
  enabled: true
  max_runtime_seconds: 14400
retention:
  schedule:
    purge_after_days: 90
