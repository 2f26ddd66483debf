"""Claims of the source papers beside our estimates, and the audit of their printed tables."""
