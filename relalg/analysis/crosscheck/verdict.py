"""Which result the methods accept, which of them are suspect, and whether a claim holds."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.assignment import Assignment, Kind, assign
from relalg.analysis.crosscheck.judging import (
    Difference,
    Judgement,
    coefficient_difference,
    exact_difference,
    judge_polynomial,
    judge_values,
)
from relalg.analysis.crosscheck.trials import (
    Answer,
    Trials,
    can_confirm,
    chosen_methods,
    family,
    run_trials,
)
from relalg.errors import InputError
from relalg.formats.claimed import Claim, ClaimedPolynomial
from relalg.formats.claims import read_claim
from relalg.limits import budgeted
from relalg.model.system import System, require_system


class CrossCheck:
    """What `crosscheck` found. It is true when `agree` is, and prints as a table and a verdict.

    `results` maps each method that finished to its polynomial, and `timings` to its seconds;
    `skipped` maps each other to the reason. `polynomial` is the accepted result: that of the most
    families of methods, or None if there is none or a tie. `suspects` are the methods that differ
    from it, or all in a tie. `claim_holds` is None if there was no claim, or nothing to hold it
    against. `first_difference` is that of the first suspect, else of the claim, else None; `hints`
    name the slips that would explain a wrong claim.

    >>> import relalg as ra
    >>> check = ra.crosscheck(ra.read("triangle"), claim=[0, 0, 3, -1])
    >>> check.agree, check.suspects, check.claim_holds, check.first_difference.where
    (False, (), False, 'the coefficient of p^3')
    """

    def __init__(self, trials: Trials, claim: Claim | None) -> None:
        self._trials, answers = trials, trials.answers
        self.results = {method: answer.polynomial for method, answer in answers.items()}
        self.skipped, self.timings = trials.skipped, trials.timings
        accepted = self._accepted = _accepted(answers)
        self.polynomial: ReliabilityPolynomial | None = accepted.polynomial if accepted else None
        self.suspects = tuple(method for method in answers if answers[method] != accepted)

        self._claim, self._claim_difference, hints = claim, None, list[str]()
        self.claim_holds: bool | None = None
        if claim is not None and accepted is not None:
            self._claim_difference, hints = _judge(claim, accepted)
            self.claim_holds = self._claim_difference is None
        self.hints = tuple(hints)
        self.first_difference = _first_difference(answers, accepted) or self._claim_difference
        self.agree = can_confirm(answers) and self.first_difference is None

    @property
    def verdict(self) -> str:
        """The outcome in a few sentences, one to a line."""
        sentences = [self._about_methods()]
        if self.claim_holds is False:
            sentences += [f"The claim is wrong: {self._claim_difference}.", *self.hints]
        elif self.claim_holds:
            rounded = isinstance(self._claim, list) and any(value.unit for value in self._claim)
            sentences.append(
                f"The claim matches {'to its printed digits' if rounded else 'exactly'}."
            )
        elif self._claim is not None:
            sentences.append("The claim could not be checked.")
        return "\n".join(sentences)

    def _about_methods(self) -> str:
        names, difference = list(self.results), self.first_difference
        if self.suspects and difference is not None:
            if self._accepted is None:
                pair = f"If {names[0]} is right, then in {difference.source}"
                return f"The methods disagree, with no majority. {pair} {difference}."
            culprits = f"The fault seems to lie in {', '.join(self.suspects)}"
            return f"The methods disagree. {culprits}: {difference}."
        if can_confirm(names):
            return f"The {len(names)} methods that finished agree."
        if len(names) > 1:
            return "Nothing is confirmed: no method outside the engine finished."
        return f"Nothing is confirmed: {f'only {names[0]}' if names else 'no method'} finished."

    def _labels(self) -> dict[Answer, str]:
        """A name for each distinct result: R, or else R1, R2, ..."""
        distinct = dict.fromkeys(self._trials.answers.values())
        return {answer: f"R{n if self.suspects else ''}" for n, answer in enumerate(distinct, 1)}

    def _rows(self) -> list[tuple[str, str, str]]:
        """Method, time and result."""
        labels = self._labels()
        return [
            (method, f"{self.timings[method]:.3f} s", labels[answer])
            for method, answer in self._trials.answers.items()
        ] + [(method, "-", f"skipped: {reason}") for method, reason in self.skipped.items()]

    def __bool__(self) -> bool:
        return self.agree

    def __str__(self) -> str:
        rows = [("method", "time", "result"), *self._rows()]
        lines = ["{:21}{:10}{}".format(*row) for row in rows]
        lines += [f"{label} = {answer.polynomial}" for answer, label in self._labels().items()]
        return "\n".join([*lines, self.verdict])

    def __repr__(self) -> str:
        return f"<CrossCheck: {' '.join(self.verdict.splitlines())}>"


@budgeted
def crosscheck(
    system: System,
    *,
    claim: Any = None,
    methods: Iterable[str] | None = None,
    p: Any = None,
    q: Any = None,
) -> CrossCheck:
    """Find R(p) by every method that applies, or by `methods`, and compare the results.

    `.agree` needs two results, one from outside the engine, and no difference among them or from
    the `claim`. That may be a polynomial (text, sympy, or coefficients from p^0), a value such as
    "R(0.9) = 0.972", a mapping from p to values, or a file of any of these. A value is judged at
    its printed precision. A bare value is taken at `p` or `q`, which are as in `reliability`, or
    else at the system's own probabilities; the methods are then compared there too.

    The methods share the time of the enclosing `limits`, or 60 s, and one that runs out is
    skipped. Once two have finished, each further one gets 2 s, unless `methods` names it.

    >>> import relalg as ra
    >>> ring = ra.read("cycle:4")
    >>> print(ra.crosscheck(ring, claim="4q^3 - 3q^4", methods=["frontier", "tutte"]).verdict)
    The 2 methods that finished agree.
    The claim is wrong: the coefficient of q^0 is 0, and should be 1.
    p and q are swapped: the claim takes p as the probability of failing.
    """
    require_system(system)
    names, has_point = chosen_methods(methods), p is not None or q is not None
    claimed = None if claim is None else read_claim(claim, has_point)
    assignment = None
    if has_point or (isinstance(claimed, list) and claimed[0].p is None):
        assignment = _exact_assignment(system, p, q)
        if isinstance(claimed, list) and len(common := set(assignment.fractions())) == 1:
            claimed = [v._replace(p=min(common)) if v.p is None else v for v in claimed]
    return CrossCheck(run_trials(system, names, assignment, methods is not None), claimed)


def _exact_assignment(system: System, p: Any, q: Any) -> Assignment:
    if p is None and q is None and len(system.probabilities) < len(system.components):
        raise InputError(
            "the claimed value needs its p: write R(0.9) = ..., or set p or q (-p, -q)"
        )
    assignment = assign(system, p, q, exact=True)
    if assignment.kind is not Kind.FRACTION:
        raise InputError("a check takes numbers for p and q, not symbols")
    return assignment


def _accepted(answers: dict[str, Answer]) -> Answer | None:
    """The answer that more families give than any other."""
    backers: dict[Answer, set[str]] = {}
    for method, answer in answers.items():
        backers.setdefault(answer, set()).add(family(method))
    most = max(map(len, backers.values()), default=0)
    leaders = [answer for answer, families in backers.items() if len(families) == most]
    return leaders[0] if len(leaders) == 1 else None


def _first_difference(answers: dict[str, Answer], accepted: Answer | None) -> Difference | None:
    """In a tie, the first method stands in for the accepted answer."""
    for method, answer in answers.items():
        accepted = accepted or answer
        pair = answer.polynomial.coefficients, accepted.polynomial.coefficients
        if difference := coefficient_difference(method, *pair):
            return difference
        if answer.value is not None and accepted.value is not None and answer != accepted:
            where = "R at the given probabilities"
            return exact_difference(method, where, answer.value, accepted.value)
    return None


def _judge(claim: Claim, accepted: Answer) -> Judgement:
    if isinstance(claim, ClaimedPolynomial):
        return judge_polynomial(claim, accepted.polynomial)

    def reliability(p: Fraction | None) -> Any:
        return accepted.value if p is None else accepted.polynomial(p)

    return judge_values(claim, reliability)
