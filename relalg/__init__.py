"""Exact, symbolic reliability algebra.

The public names are those in ``__all__``; they are listed in ``__init__.pyi`` and load on first
use. The subpackages are private.

>>> import relalg as ra
>>> print(ra.polynomial(ra.Network([(0, 1), (1, 2), (2, 0)])))
-2*p**3 + 3*p**2
"""

import sys as _sys

import lazy_loader as _lazy_loader

# Bound now, or importing the module of the same name would hide the function.
from relalg.limits import limits as limits

__version__ = "0.1.0"
__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
# The loader may install a module class of its own to guard `limits`, which cloudpickle cannot send.
_sys.modules[__name__].__class__ = type(_sys)
