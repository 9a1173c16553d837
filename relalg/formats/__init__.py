"""Text to models and back. Private: use the names in `relalg`."""
