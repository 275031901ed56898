"""The Product page: a product file as a form."""
