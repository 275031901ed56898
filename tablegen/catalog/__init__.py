"""Products as data: the model, the loader, and the shipped files in `products/`."""
