"""Tables, plots, the report and the editor. Private: use the names in `relalg`."""
