"""The Tutte polynomial of one block, by either route."""
