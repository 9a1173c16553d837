"""The classical methods, one to a file. Private: choose one with `method=`.

Each has a function `reliability(system, weights)` that only adds, subtracts and multiplies, so it
gives a polynomial, a number or a multilinear form according to the ring of the weights. None uses
the engine or another method.
"""
