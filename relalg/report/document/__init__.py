"""The report: what it is about, its sections, and the formats in which it is written."""
