"""`python -m fleetlife.pipelines`, for where the `fleetlife` command is not on the path."""

from fleetlife.pipelines.cli import main

if __name__ == "__main__":
    main()
