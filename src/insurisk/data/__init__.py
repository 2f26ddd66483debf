"""Retrieving, reading, checking and simulating data."""
