"""Reading text as if it were a file, and comparing systems by their truth tables."""

import io
import warnings
from itertools import compress, product

import pytest

import relalg as ra
from relalg.model.system import name_text


def file(content, name=None):
    stream = io.StringIO(content) if isinstance(content, str) else io.BytesIO(content)
    stream.name = name
    return stream


def read(content, name=None, **options):
    return ra.read(file(content, name), **options)


def read_quietly(content, name=None, **options):
    with warnings.catch_warnings(action="ignore", category=ra.InputWarning):
        return read(content, name, **options)


def refusal(content, name=None, **options):
    """The message with which the text is refused, once it is seen to be one short line."""
    with pytest.raises(ra.InputError) as caught:
        read_quietly(content, name, **options)
    message = str(caught.value)
    assert "\n" not in message
    assert len(message) < 500
    return message


def written(system, format):
    stream = io.StringIO()
    with warnings.catch_warnings(action="ignore", category=ra.InputWarning):
        ra.write(system, stream, format=format)
    return stream.getvalue()


def edges(network):
    return [(edge.tail, edge.head) for edge in network._data.edges]


def states(names):
    return [set(compress(names, flags)) for flags in product([False, True], repeat=len(names))]


def table(system):
    """The working states, as sets of the texts of names."""
    return {frozenset(map(name_text, up)) for up in states(system.components) if system.works(up)}


def table_of(names, rule):
    """The same from a function of one truth value for each name."""
    return {frozenset(up) for up in states(names) if rule(*(name in up for name in names))}


def failure_probabilities(system):
    return {name: 1 - p for name, p in system.probabilities.items()}
