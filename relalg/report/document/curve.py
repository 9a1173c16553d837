"""The sections on R as a function of p: the polynomial, the table and the plots."""

from collections.abc import Iterator

from relalg.algebra.notation import sum_text
from relalg.algebra.numbers import exact_probability, integer_text
from relalg.model.system import name_text
from relalg.report.document.blocks import Block, Equation, Table
from relalg.report.document.subject import Subject
from relalg.report.figures import as_typed
from relalg.report.tables import Math, Row
from relalg.report.values import figures_of_polynomial, figures_of_system

_FORMS = {
    "p": "In powers of p",
    "q": "In powers of q",
    "pq": "By counts of working states",
    "factored": "Factored",
}
# About eight pages.
_LONGEST_FORM = 30_000
_MOST_ROOTS = 100
_USUAL_VALUES = tuple(
    map(exact_probability, (0.1, 0.3, 0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 0.999, 0.9999))
)


def forms(subject: Subject) -> Iterator[Block]:
    result = subject.polynomial
    yield (
        f"When every component works with the same p, R is exactly this polynomial of degree "
        f"{result.degree:,}, found by the {subject.route()} method."
    )
    for form, caption in _FORMS.items():
        terms = result._terms(form)
        if (length := len(sum_text(terms))) <= _LONGEST_FORM:
            yield Equation(caption, terms)
        else:
            yield f"{caption}: {length:,} characters; see relalg poly --form {form}."


def coefficients(subject: Subject) -> Iterator[Block]:
    """The polynomial, for a format that holds only tables."""
    result = subject.polynomial
    padded = result.coefficients + (0,) * (result.component_count - result.degree)
    rows = [
        [Math(text, text) for text in map(integer_text, (power, *values))]
        for power, values in enumerate(zip(padded, result.counts, strict=True))
    ]
    yield Table("", ["k", "coefficient of p^k", "working states with k working"], rows)


def table(subject: Subject) -> Iterator[Block]:
    common = subject.common or _USUAL_VALUES
    if subject.fixed or not subject.knows_polynomial:
        pairs = figures_of_system(
            subject.system, common, subject.fixed, subject.exact, subject.method
        )
    else:
        pairs = figures_of_polynomial(subject.polynomial, common, subject.exact)
    rows = [[as_typed(p), as_typed(1 - p), *pair] for p, pair in zip(common, pairs, strict=True)]
    header: Row = [Math("p", "p"), Math("q", "q"), "reliability", "unreliability"]
    yield Table(_who_varies(subject), header, rows)


def plots(subject: Subject) -> Iterator[Block]:
    from relalg.report.document.pictures import picture_block
    from relalg.report.plots.curves import plot_reliability
    from relalg.report.plots.roots import plot_roots

    varies = len(set(map(float, subject.common))) > 1
    figure = plot_reliability(
        subject.system if subject.fixed else subject.polynomial,
        p_range=(min(subject.common), max(subject.common)) if varies else (0, 1),
        fixed=subject.fixed,
    )
    yield picture_block(_who_varies(subject), figure)
    if not subject.fixed:
        powers = [power for power, value in enumerate(subject.polynomial.coefficients) if value]
        if powers and 0 < powers[-1] - powers[0] <= _MOST_ROOTS:
            yield picture_block("The complex roots of R.", plot_roots(subject.polynomial))


def _who_varies(subject: Subject) -> str:
    held = ", ".join(
        f"{name_text(name)} at {as_typed(p).text}" for name, p in subject.fixed.items()
    )
    return f"Every component works with probability p{', but for ' * bool(held)}{held}."
