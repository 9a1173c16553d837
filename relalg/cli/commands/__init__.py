"""One module for each command, named after it and imported only when needed.

The module's `command` is a click command, which returns None or an `ExitCode`.
"""
