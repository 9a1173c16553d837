"""Readers of the tables that the survivability models take."""
