"""The fast path: reduce, order, compile, fold. Private: use the names in `relalg`."""
