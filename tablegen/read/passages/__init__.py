"""A document's text outside the bodies of its design tables, each passage as one line in one notation."""
