"""An approval and a datasheet as a product file, for `draft` and for `verify --approval`."""
