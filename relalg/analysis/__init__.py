"""The questions that users ask of a system. Private: use the names in `relalg`."""
