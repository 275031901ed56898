"""Suspect cells in any design table, from the numbers alone. docs/lint.md explains the rules."""
