"""The commands under `relalg survive`."""
