"""A fit in words, as JSON, and as a draft product file."""
