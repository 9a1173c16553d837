"""Files that hold Boolean logic: fault trees, formulas, and lists of sets."""
