"""What a system is: immutable and picklable. Private: use the names in `relalg`."""
