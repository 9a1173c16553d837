from proofs.truth_tables import product_table, small_systems
from relalg.methods import disjoint_products


def test_the_products_divide_the_working_states():
    for table, system, *_ in small_systems():
        covered = 0
        for product in disjoint_products.terms(system):
            assert not covered & product_table(system, product)
            covered |= product_table(system, product)
        assert covered == table
