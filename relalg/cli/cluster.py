"""The option --scheduler, which a command receives as `scheduler`: an address, or None."""

import click

scheduler_option = click.option(
    "--scheduler",
    metavar="ADDRESS",
    help="Run on the Dask cluster whose scheduler is here, such as tcp://HOST:8786.",
)
