"""Plots as SVG that can stand inside a page."""

import hashlib
import re

from matplotlib.figure import Figure

from relalg.report.document.blocks import Picture
from relalg.report.plots.frame import picture

_TAG = re.compile(r"<[^>]*>")
_ID = re.compile(r' id="|href="#|url\(#')
_NAMESPACE = re.compile(r' xmlns(:\w+)?="[^"]*"')


def picture_block(caption: str, figure: Figure) -> Picture:
    """Its ids get a prefix, since all the plots of a page share one space of them."""
    content = picture(figure, "svg")
    prefix = f"p{hashlib.sha256(content).hexdigest()[:6]}-"
    # In a label, < and > are escaped, so only true tags are touched.
    svg = _TAG.sub(
        lambda tag: _ID.sub(rf"\g<0>{prefix}", _NAMESPACE.sub("", tag[0])),
        content[content.index(b"<svg") :].decode(),
    )
    return Picture(caption, svg)
