"""Documents against products, against themselves and against each other."""
