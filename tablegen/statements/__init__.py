"""What a document states outside its design tables: formulas, limits, claims and sums.

A passage goes through `tokens` (words to their meaning, by vocabulary.toml), `chains` (mathematics to trees)
and `worded` (words to relations, with `spot` and `subjects`). `reader` then decides what each relation
states. Nothing here knows a product, or an expected value.
"""
