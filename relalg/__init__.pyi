from .algebra.polynomial import ReliabilityPolynomial as ReliabilityPolynomial
from .analysis.assignment import symbols as symbols
from .analysis.reliability import polynomial as polynomial
from .analysis.reliability import reliability as reliability
from .analysis.reliability import unreliability as unreliability
from .errors import InputError as InputError
from .errors import InputWarning as InputWarning
from .errors import NotApplicable as NotApplicable
from .errors import RelalgError as RelalgError
from .errors import TooLarge as TooLarge
from .formats.files import read as read
from .formats.files import write as write
from .limits import limits as limits
from .model.network import Network as Network
from .model.system import System as System

__version__: str
