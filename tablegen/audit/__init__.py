"""A datasheet's formulas against its approval's, over every permitted size."""
