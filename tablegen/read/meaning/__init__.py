"""Labelled values to cells: which labels are inputs, and which quantities. `labelled` settles structure."""
