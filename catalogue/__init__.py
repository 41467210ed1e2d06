"""Entries, names, deduplication, and the classify and search runs."""
