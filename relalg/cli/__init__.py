"""The `relalg` command: arguments in, text or JSON out. Private, except as that command."""

from collections.abc import Sequence

from relalg.cli.exit_code import ExitCode


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, by default `sys.argv`, and return its exit code."""
    try:
        # Imported here, so that Ctrl-C during start-up is as quiet as at any other time.
        from relalg.cli.run import run

        return run(arguments)
    except KeyboardInterrupt:
        return ExitCode.INTERRUPTED
