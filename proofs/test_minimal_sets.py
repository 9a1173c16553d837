import numpy as np

from proofs.exhaustive import minimal_states, monotone_tables
from relalg.engine.diagram import Diagram, Level
from relalg.engine.minimal_sets import minimal_sets
from relalg.engine.set_families import sets_by_size, size_masks


def found(table, size, **options):
    """Each set as a state. The tree decides the highest variable first."""
    children = [np.arange(2 ** (depth + 1), 2 ** (depth + 2)) + 1 for depth in range(size - 1)]
    children.append(np.array([table >> state & 1 for state in range(1 << size)]))
    tree = Diagram([Level(*nodes.astype(np.uint32).reshape(-1, 2).T) for nodes in children])
    family = minimal_sets(tree, **options)
    bits = [1 << variable for variable in reversed(range(size))]
    return sorted(map(sum, sets_by_size(family, size_masks(family), bits)))


def test_paths_of_monotone_functions():
    for table in monotone_tables(5):
        assert found(table, 5, cuts=False, monotone=True) == minimal_states(table, 5)


def test_cuts_of_all_functions():
    for table in range(256):
        cuts = [down for down in range(8) if not table >> (7 ^ down) & 1]
        minimal = [cut for cut in cuts if not any(c != cut and c & cut == c for c in cuts)]
        assert found(table, 3, cuts=True, monotone=False) == minimal
