"""Evaluating a system in many random states at once."""
