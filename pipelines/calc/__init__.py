"""`fleetlife calc`: one model on numbers given as options, with no project.

Each module here that has a Typer `app` adds its commands. Import models inside the command, so
that `--help` answers at once.
"""

import importlib
import pkgutil

import typer


def calc_app() -> typer.Typer:
    app = typer.Typer(no_args_is_help=True, help="Run one model on a few numbers, with no project.")
    for module in pkgutil.iter_modules(__path__, f"{__name__}."):
        if commands := getattr(importlib.import_module(module.name), "app", None):
            app.add_typer(commands)
    return app
