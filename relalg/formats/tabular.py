"""A table that may be an edge list or an adjacency matrix. One is never taken for the other."""

from relalg.algebra.numbers import looks_like_number, parse_number
from relalg.errors import InputError
from relalg.formats import edge_list, matrix
from relalg.formats.arrows import has_arrows
from relalg.formats.document import Document
from relalg.formats.table import Table
from relalg.model.graph_data import GraphData


def parse(document: Document) -> GraphData:
    table = Table(document)
    square = None if has_arrows(table) else matrix.find_square(table.rows())
    if square is not None and (square.labelled or _is_matrix(square)):
        return matrix.from_square(square, table, document)
    try:
        return edge_list.from_table(table, document)
    except InputError as error:
        raise matrix.near_miss(table.rows()) or error from None


def _is_matrix(square: matrix.Square) -> bool:
    """Whether a square of numbers with no labels is a matrix; an error if it could be either."""
    rows = [row.cells for row in square.rows]
    if len(rows) > 3:
        return True  # An edge list with no header has at most one column of values.
    if not all(looks_like_number(cell) for row in rows for cell in row):
        return False
    entries = [list(map(parse_number, row)) for row in rows]
    as_matrix = all(entry <= 1 for row in entries for entry in row) or not any(
        row[index] for index, row in enumerate(entries)
    )
    whole_ends = all(entry.denominator == 1 for row in entries for entry in row[:2])
    as_edges = whole_ends and (
        len(rows) == 2 or any(entry.denominator > 1 for row in entries for entry in row[2:])
    )
    if as_matrix and as_edges:
        raise InputError(
            "this could be an adjacency matrix or a list of edges; add a header, or say which "
            "with format='matrix' or 'edges' (--format)",
            square.rows[0].place,
        )
    return as_matrix or not whole_ends
