"""Survivability: random damage, pair connectivity, scenarios, fleets, and relay placement.

The public names are those in ``__all__``; they are listed in ``__init__.pyi`` and load on first
use. The modules are private.

>>> import relalg as ra
>>> ra.survivability.dead_fraction([(0, 1), (1, 2), (2, 0)], 2)
Fraction(1, 3)
"""

import lazy_loader as _lazy_loader

__getattr__, __dir__, __all__ = _lazy_loader.attach_stub(__name__, __file__)
