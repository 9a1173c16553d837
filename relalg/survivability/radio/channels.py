"""The pairwise error of soft-decision BPSK, in white Gaussian noise and under Rayleigh fading."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relalg.algebra.polynomial import float_array
from relalg.errors import InputError, one_of
from relalg.limits import budgeted
from relalg.survivability.quantities import whole_within

Floats = NDArray[np.float64]

# Beyond this the binomials of the fading formula leave the range of floats.
_GREATEST_DISTANCE = 500


def gaussian_error(distance: int, snr: Floats) -> Floats:
    return np.vectorize(math.erfc, otypes=[float])(np.sqrt(distance) * np.sqrt(snr)) / 2  # type: ignore[no-any-return]


def rayleigh_error(distance: int, snr: Floats) -> Floats:
    with np.errstate(divide="ignore", over="ignore"):
        mu = 1 / np.sqrt(1 + 1 / snr)
    wrong = 0.5 / (1 + snr) / (1 + mu)  # This is (1 - mu) / 2, without the cancellation.
    ways = [float(math.comb(distance - 1 + k, k)) for k in reversed(range(distance))]
    return np.asarray(wrong**distance * np.polyval(ways, 1 - wrong))


_CHANNELS = {"gaussian": gaussian_error, "rayleigh": rayleigh_error}


@budgeted
def pairwise_error(distance: int, snr: Any, channel: str = "gaussian") -> Any:
    """P_2(d): the probability of preferring a codeword at Hamming `distance` d to the one sent.

    `snr` is the mean energy of a coded symbol over the noise density, as a ratio; an array gives an
    array. On the "gaussian" channel P_2 = erfc(sqrt(d snr)) / 2. Under independent "rayleigh"
    fading it is e^d times the sum over k < d of C(d - 1 + k, k) (1 - e)^k, where
    e = (1 - sqrt(snr / (1 + snr))) / 2. The cost is linear in d.

    >>> round(pairwise_error(1, 1), 5), round(pairwise_error(1, 1, "rayleigh"), 5)
    (0.07865, 0.14645)
    """
    distance = whole_within(distance, "the Hamming distance", 1, _GREATEST_DISTANCE)
    ratios = float_array(snr)
    if not np.all(ratios >= 0):
        raise InputError("snr is a ratio from 0, not a figure in decibels")
    errors = _CHANNELS[one_of("channel", channel, _CHANNELS)](distance, ratios)
    return errors if ratios.ndim else float(errors)
