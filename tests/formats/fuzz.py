"""Fuzz one parser with atheris: `python -m tests.formats.fuzz TARGET -max_total_time=120`.

A target is a format, "any" (the format is told from the content) or "arithmetic". A finding is an
error that is not relalg's own, a message of several lines, or a slow run; each kind prints once.
"""

import io
import sys
import tempfile
import time
import traceback
import warnings
from contextlib import suppress
from pathlib import Path

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
SLOW_SECONDS = 2
SEEDS = {
    "arithmetic": ["3p^2(1-p) + 1e-5 q**2", r"e^{-\lambda t}/\frac{1}{2}", "sqrt(2)^log(3)²"],
    "csv": ["a -> b <-> c 0,9", "p;a;b\na;0;0,5\nb;0,5;0", "a b {'p': 1}", "# relalg nodes: [1]"],
    "dot": ['strict digraph g { node [p=1]; a:n -> {b "c"+"d"} [dir=both, label=<<b>>] }'],
    "formula": ["~a ^ 'b c' => atleast(2, a, x, 1) <=> true\nx = ite(a, b, c)\nq(a) = 1%"],
    "galileo": ["toplevel t; t 2of3 a b c; a lambda=1e-3 dorm=0; b prob=0.1; c;"],
    "open-psa": [
        "<opsa-mef><define-component name='c' role='private'><define-gate name='g'><cardinality "
        "min='0' max='1'><event name='c.a'/><constant value='true'/></cardinality></define-gate>"
        "<define-basic-event name='a'><switch><case><lt><pi/><int value='1'/></lt><pow><float "
        "value='2'/><int value='-1'/></pow></case><histogram><int value='0'/><bin><int value='1'/>"
        "<exp><int value='9'/></exp></bin></histogram></switch></define-basic-event>"
        "</define-component></opsa-mef>"
    ],
    "paths": ["paths:\ncomponents: a\nP1 = {a, 'b'}\np(a) = 1", "1. a b;(u, v)", "[[a], []]"],
}


def main():
    from importlib import import_module

    import atheris

    target, *options = sys.argv[1:]
    with atheris.instrument_imports(include=["relalg.formats"]):
        import relalg as ra
        from relalg.formats import arithmetic, registry

        for module in ("files", "logic.formula", "logic.open_psa.reader"):
            import_module(f"relalg.formats.{module}")
        for entry in registry.FORMATS.values():
            assert entry.parse
    warnings.simplefilter("ignore")

    def attempts(content):
        if target == "arithmetic":
            text = content.decode(errors="ignore")
            yield lambda: arithmetic.parse_polynomial(text)
            yield lambda: arithmetic.parse_expression(text)
        else:
            format = None if target == "any" else target
            hours = 9 if target in ("open-psa", "galileo") else None
            yield lambda: ra.read(io.BytesIO(content), format=format, mission_time=hours)

    seen = set()

    def report(kind, content):
        if kind not in seen:
            seen.add(kind)
            print(f"FINDING {kind}: {content!r}", flush=True)

    def run(content):
        for attempt in attempts(content):
            start = time.process_time()
            try:
                with ra.limits(memory=2**29):
                    attempt()
            except ra.RelalgError as error:
                if "\n" in str(error):
                    report("a message of several lines", content)
            except Exception as error:
                frame = traceback.extract_tb(error.__traceback__)[-1]
                report(f"{type(error).__name__} at {frame.filename}:{frame.lineno}", content)
            if time.process_time() - start > SLOW_SECONDS:
                report(f"slow, {len(content)} bytes", content)

    with tempfile.TemporaryDirectory() as folder:
        for number, seed in enumerate(seeds(ra, registry, target)):
            Path(folder, str(number)).write_text(seed)
        atheris.Setup([sys.argv[0], folder, *options], run)
        atheris.Fuzz()


def seeds(ra, registry, target):
    network = ra.Network([("a", "b", {"p": 0.9}), ("b", "c d"), ("b", "c d")], ["a", "b"])
    for name, entry in registry.FORMATS.items():
        if target in (name, "any"):
            yield from (f.read_text() for f in EXAMPLES.iterdir() if f.suffix in entry.suffixes)
            for system in (network, ra.read("bridge")):
                with suppress(ra.InputError):
                    ra.write(system, stream := io.StringIO(), format=name)
                    yield stream.getvalue()
    for name, texts in SEEDS.items():
        yield from texts if target in (name, "any") else ()


if __name__ == "__main__":
    main()
