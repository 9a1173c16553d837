import math

import numpy as np
import pytest

import relalg as ra
from relalg.survivability import distance_spectrum, pairwise_error


# The spectrum of the standard code (171, 133), also written left-justified; and the textbook
# code (7, 5), whose transfer function is D^5 / (1 - 2 D).
@pytest.mark.parametrize(
    ("code", "spectrum"),
    [
        ("171,133", {10: 11, 12: 38, 14: 193, 16: 1331, 18: 7275}),
        (["744", "554"], {10: 11, 12: 38, 14: 193, 16: 1331, 18: 7275}),
        ("(7, 5)", {5: 1, 6: 2, 7: 4, 8: 8, 9: 16}),
        ("1", {1: 1}),
        ("1,1,1", {3: 1}),
    ],
)
def test_known_spectra(code, spectrum):
    assert distance_spectrum(code) == spectrum


@pytest.mark.parametrize("taps", [(0o15, 0o17), (0o13, 0o15, 0o17)])
def test_spectra_against_encoding_every_short_message(taps):
    weights = []
    for message in range(1, 1 << 15, 2):
        if "000" not in f"{message:b}":
            bits = [int(bit) for bit in f"{message:b}"]
            outputs = (np.convolve(bits, [int(bit) for bit in f"{tap:b}"]) % 2 for tap in taps)
            weights.append(sum(map(sum, outputs)))
    spectrum = distance_spectrum([f"{tap:o}" for tap in taps], terms=3)
    assert spectrum == {d: weights.count(d) for d in sorted(set(weights))[:3]}


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ((171, 133), "octal text"),
        ("181,133", "octal"),
        ("6,5", "catastrophic"),
        ("7777777,5", "bits"),
    ],
)
def test_bad_codes(code, message):
    with pytest.raises(ra.InputError, match=message):
        distance_spectrum(code)


@pytest.mark.parametrize("channel", ["gaussian", "rayleigh"])
@pytest.mark.parametrize(
    ("distance", "snr"), [(1, 2.0), (3, 0.8), (10, 0.1), (10, 0.35), (18, 0.15)]
)
def test_formulas_against_a_simulated_receiver(channel, distance, snr):
    generator, shape = np.random.default_rng(distance), (100_000, distance)
    gains = generator.rayleigh(math.sqrt(0.5), shape) if channel == "rayleigh" else 1
    received = gains * math.sqrt(snr) + generator.normal(0, math.sqrt(0.5), shape)
    rate = np.mean((gains * received).sum(axis=1) < 0)
    assert rate > 0.003
    spread = math.sqrt(rate * (1 - rate) / shape[0])
    assert pairwise_error(distance, snr, channel) == pytest.approx(rate, abs=4 * spread)


@pytest.mark.parametrize("channel", ["gaussian", "rayleigh"])
def test_no_signal_and_no_noise(channel):
    assert pairwise_error(10, [0, math.inf], channel) == pytest.approx([0.5, 0])


def test_fading_keeps_its_digits_on_a_strong_signal():
    asymptote = math.comb(19, 10) / 4e20**10
    assert pairwise_error(10, 1e20, "rayleigh") == pytest.approx(asymptote, rel=1e-12, abs=0)


def test_decibels_are_refused():
    with pytest.raises(ra.InputError, match="decibels"):
        pairwise_error(10, -3)
