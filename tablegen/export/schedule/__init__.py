"""A checked schedule: its results beside the user's own columns, and a summary of them."""
