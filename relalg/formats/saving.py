"""Writing a file whole or not at all."""

import os
import shutil
from contextlib import suppress
from pathlib import Path

from relalg.errors import InputError, Place


def save(content: str | bytes, path: str | os.PathLike[str]) -> None:
    """Replace the file in one step, keeping its permissions. Text is written as UTF-8."""
    try:
        raw = content.encode() if isinstance(content, str) else content
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(raw)  # A pipe or a device must not be replaced.
        else:
            _replace(Path(os.path.realpath(path)), raw)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write the file: {cause}", Place(os.fsdecode(path))) from None


def _replace(target: Path, content: bytes) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError("it is read-only")
    draft = target.with_name(f".relalg-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            with suppress(OSError):
                shutil.copymode(target, draft)
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
