"""Formulas as text. One parsed expression gives the number, the polars column and every displayed form."""
