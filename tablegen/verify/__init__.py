"""A document against a product."""
