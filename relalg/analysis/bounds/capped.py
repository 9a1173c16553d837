"""The bounds that leave states out: the unlikely ones, or those with many failures."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from fractions import Fraction

from relalg.analysis.bounds.inner_networks import without_inner_networks
from relalg.analysis.bounds.rounding import Enclosure, enclose_plan, float_weights
from relalg.analysis.compiling import compile_system, has_negation
from relalg.engine.capped.circuit import circuit_outline
from relalg.engine.capped.expansion import FewFailures, Likeliest
from relalg.engine.capped.few_failures import at_most, working_with_at_most
from relalg.engine.capped.network import network_outline
from relalg.engine.capped.outline import Outline
from relalg.engine.plan import Plan
from relalg.errors import TooLarge
from relalg.limits import limits, seconds_left
from relalg.model.logic import Logic
from relalg.model.network import Network
from relalg.model.system import System

_GROWTH = 4
# Unless a width is asked for: the most work for one round, in states of the kernel, and the
# share of R, or of 1 - R, that makes a width not worth narrowing.
_MOST_WORK = 1 << 25
_NARROW_ENOUGH = Fraction(1, 10**10)
# A round this cheap is always tried, in case it is exact.
_LITTLE_WORK = 1 << 21
_MOST_SECONDS_FOR_EXACT_LOGIC = 60
_USUAL_FAILURES = 3


def likeliest_states(
    system: System, probabilities: Sequence[Fraction], width: Fraction | None = None
) -> Enclosure:
    """Inner networks are bounded first: R moves no further than the reliability of one does."""
    if not isinstance(system, Logic):
        return _in_rounds(system, probabilities, width)
    rest, inner = without_inner_networks(system, probabilities)
    share = width and width / (1 + 2 * len(inner))
    chances: dict[Hashable, Fraction] = dict(enumerate(probabilities))
    doubt = Fraction(0)
    for name, network in inner.items():
        chances[name], high = _in_rounds(*network, share)
        doubt += high - chances[name]
    low, high = _in_rounds(rest, [chances[name] for name in rest.components], share)
    return max(Fraction(0), low - doubt * has_negation(rest)), min(Fraction(1), high + doubt)


def _in_rounds(
    system: System, probabilities: Sequence[Fraction], width: Fraction | None
) -> Enclosure:
    """Rounds with ever more states on a level. Without a `width`, a limit ends them in silence."""
    outline = _outline_or_plan(system)
    if isinstance(outline, Plan):
        return enclose_plan(outline, probabilities)
    weights = outline.part_weights(float_weights(probabilities))
    cap = outline.first_cap
    (low, high), is_whole = enclose_capped(outline, cap, weights, probabilities)
    while not is_whole:
        cap *= _GROWTH
        if width is None:
            is_narrow = high - low <= _NARROW_ENOUGH * min(high, 1 - low)
            if outline.cost(cap) > (_LITTLE_WORK if is_narrow else _MOST_WORK):
                break
        elif high - low <= width:
            break
        try:
            (new_low, new_high), is_whole = enclose_capped(outline, cap, weights, probabilities)
        except TooLarge as error:
            if width is None:
                break
            raise TooLarge(f"the width came down to {float(high - low):.2g}, but {error}") from None
        low, high = max(low, new_low), min(high, new_high)
    return low, high


def enclose_capped(
    outline: Outline,
    cap: int,
    weights: Sequence[tuple[float, float]],
    probabilities: Sequence[Fraction],
) -> tuple[Enclosure, bool]:
    """The interval from `cap` states on each level, and whether those were all."""
    below, above = outline.plans(lambda core: Likeliest(cap, [weights[i] for i in core.parts]))
    low, high = enclose_plan(below, probabilities)
    return (low, high if above is below else enclose_plan(above, probabilities)[1]), above is below


def truncated(
    system: System,
    probabilities: Sequence[Fraction],
    k: int = _USUAL_FAILURES,
    width: Fraction | None = None,
) -> Enclosure:
    """The states with at most k failures count as they are; the rest may go either way."""
    k = min(k, len(probabilities)) if width is None else _fewest_failures(probabilities, width)
    plan = _outline_or_plan(system)
    if isinstance(plan, Outline):
        plan = plan.plans(lambda _: FewFailures(k))[0]
    low = working_with_at_most(plan, probabilities, k)
    return low, low + 1 - at_most(probabilities, k)[-1]


def _fewest_failures(probabilities: Sequence[Fraction], width: Fraction) -> int:
    """The least k for which more than k failures are no likelier than `width`."""
    most = 1
    while 1 - (chances := at_most(probabilities, most))[-1] > width:
        most *= 2
    return next(k for k, chance in enumerate(chances) if 1 - chance <= width)


def _outline_or_plan(system: System) -> Outline | Plan:
    """Logic is first given a while to compile whole, since its frontier is a poor substitute."""
    size = len(system.components)
    if isinstance(system, Network):
        return network_outline(system._topology, size)
    assert isinstance(system, Logic)
    outline = circuit_outline(system._gates, system._positions, size)
    if outline is None:
        return compile_system(system)
    seconds = min(_MOST_SECONDS_FOR_EXACT_LOGIC, max(0, seconds_left() / 2))
    with suppress(TooLarge), limits(seconds=seconds):
        return compile_system(system)
    return outline
