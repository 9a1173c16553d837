"""`relalg survive`: the survivability models, each a command of `relalg.cli.survive`."""

import os

import click

from relalg.cli.survive import coefficient, fleet, losses, pairs, scenarios, traffic
from relalg.errors import one_of, suggestion


class _Models(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in (*self.commands, *ctx.help_option_names):
            is_word = args[0].isalpha() and not os.path.exists(args[0])
            if is_word and suggestion(args[0], self.commands):
                one_of("command", args[0], self.commands)
            args = ["losses", *args]
        return super().parse_args(ctx, args)


@click.group(
    "survive",
    cls=_Models,
    commands=[model.command for model in (losses, pairs, traffic, scenarios, fleet, coefficient)],
)
def command() -> None:
    """Judge a damaged network, its pairs of nodes, or a fleet.

    With a SOURCE and no COMMAND, the command is losses.
    """
