"""From a product to the cells of its tables."""
