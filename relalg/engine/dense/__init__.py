"""The route for dense graphs: recursions over sets of nodes, in which twins are counted."""
