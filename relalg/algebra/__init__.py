"""Exact numbers, polynomials and their forms. Private: use the names in `relalg`."""
