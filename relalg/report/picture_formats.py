"""The formats in which a plot is saved, known without importing matplotlib."""

import os
from pathlib import PurePath

from relalg.errors import InputError, quoted

File = str | os.PathLike[str]


def picture_format(file: File) -> str:
    """The format that the name of the file asks for."""
    suffix = PurePath(file).suffix.casefold() if isinstance(file, str | os.PathLike) else ""
    if suffix not in (".svg", ".png", ".pdf"):
        raise InputError(f"the name of a plot must end in .svg, .png or .pdf, not {quoted(file)}")
    return suffix[1:]
