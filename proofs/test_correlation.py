from proofs.truth_tables import multilinear_form, product_table, small_systems
from relalg.methods import correlation


def test_each_term_is_what_its_path_adds():
    for table, system, weights, _ in small_systems():
        covered = 0
        for path, works, needed in correlation.terms(system, weights):
            assert works * needed == multilinear_form(product_table(system, path) & ~covered)
            covered |= product_table(system, path)
        assert covered == table
