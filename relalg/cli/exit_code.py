"""What the process tells its caller."""

from enum import IntEnum


class ExitCode(IntEnum):
    SUCCESS = 0
    DISAGREEMENT = 1
    BAD_INPUT = 2
    TOO_LARGE = 3
    INTERNAL_ERROR = 70  # As in sysexits.h. Python's own 1 would read as a disagreement.
    INTERRUPTED = 130
    BROKEN_PIPE = 141  # What a shell reports for any tool whose reader has left.
