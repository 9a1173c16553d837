from functools import reduce
from itertools import product
from operator import and_, or_

import relalg as ra
from proofs.exhaustive import members, minimal_states
from proofs.truth_tables import ONE, SYMBOLS, columns, monotone_systems
from relalg.methods.products import negations
from relalg.model.gates import Kind
from relalg.model.logic import LogicBuilder


def table_of_gates(system):
    (variables, true), tables = columns(5), []
    for gate in system._gates:
        if gate.kind is Kind.COMPONENT:
            tables.append(variables[gate.component])
        else:
            operation, start = {Kind.AND: (and_, true), Kind.OR: (or_, 0)}[gate.kind]
            tables.append(reduce(operation, (tables[i] for i in gate.inputs), start))
    return tables[-1]


def test_every_monotone_function():
    forms = {table: form for table, *_, form in monotone_systems()}
    q = [ONE - symbol for symbol in SYMBOLS]
    for table, system, _, form in monotone_systems():
        mirrored = int(f"{table:032b}"[::-1], 2) ^ columns(5)[1]
        assert table_of_gates(ra.dual(system)) == mirrored
        assert forms[mirrored] == 1 - form.compose(*q)
        *_, cuts = negations(minimal_states(table, 5), 5)
        assert sorted(cut >> 5 for cut in cuts) == minimal_states(mirrored, 5)


def test_the_other_gates():
    builder = LogicBuilder()
    inputs = [builder.component(name) for name in range(3)]
    gates = [builder.xor(inputs), builder.xor(inputs[:2]), builder.negation(inputs[0])]
    for weights in product((1, 2, 3), repeat=3):
        gates += [builder.at_least(k, inputs, weights) for k in range(1, sum(weights) + 1)]
    for system in map(builder.system, gates):
        dual = ra.dual(system)
        assert all(dual.works(members(s)) != system.works(members(7 - s)) for s in range(8))
