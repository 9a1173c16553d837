"""Diagrams that leave out unlikely states, and so bound a system too large to compile."""
