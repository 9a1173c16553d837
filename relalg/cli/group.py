"""The top-level command, which finds the others by listing `relalg.cli.commands`."""

import importlib
import pkgutil

import click

import relalg
from relalg.cli import commands
from relalg.errors import one_of


class _CommandPackage(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(module.name for module in pkgutil.iter_modules(commands.__path__))

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command:
        name = one_of("command", cmd_name, self.list_commands(ctx))
        command: click.Command = importlib.import_module(f"{commands.__name__}.{name}").command
        return command


def _show_version(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        from relalg.engine.kernel import native

        engine = "Python twin" if native is None else "compiled kernel"
        click.echo(f"relalg {relalg.__version__} ({engine})")
        context.exit()


@click.group(cls=_CommandPackage, context_settings={"help_option_names": ["-h", "--help"]})
@click.option(
    "--version",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_show_version,
    help="Show the version, and whether the compiled kernel or its Python twin is in use.",
)
def group() -> None:
    """Exact, symbolic reliability algebra.

    Throughout, p is the probability that a component works, and q = 1 - p.
    """
