"""From a datasheet's printed tables back to its formulas."""
