"""The `relalg` command: arguments in, text or JSON out. Private, except as that command."""

import gc
from collections.abc import Sequence

from relalg.cli.exit_code import ExitCode

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, by default `sys.argv`, and return its exit code."""
    if owns_process := arguments is None:
        # Scanning the objects of the libraries, as they load and at exit, would slow a short run.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        # Imported here, so that Ctrl-C during start-up is as quiet as at any other time.
        from relalg.cli.run import run

        return run(arguments)
    except KeyboardInterrupt:
        return ExitCode.INTERRUPTED
    finally:
        if owns_process:
            gc.freeze()
