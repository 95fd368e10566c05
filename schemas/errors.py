"""Errors that a user can mend. Each message gives the place, the cause and the fix."""


class FleetlifeError(Exception):
    """An expected failure, shown as one message with no traceback."""

    exit_status = 1


class InputError(FleetlifeError):
    """Something in the inbox keeps the run from publishing."""


class SettingsError(FleetlifeError):
    """The command line or fleetlife.toml is wrong."""

    exit_status = 2
