"""The parts of `relalg sweep`: its items, its questions, its output file and its summary."""
