"""Compiling Boolean logic: simplify it, split it into modules, and build each one in `dd`."""
