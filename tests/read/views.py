"""A document's cells and gaps in forms that are short to write down."""


def shown(document, *keys):
    """What each cell shows, by the columns named: a number, ("cap", number), "-", or why it is unread."""
    found = {}
    for cell in document.cells.iter_rows(named=True):
        key = tuple(cell[name] for name in keys or ("width", "length"))
        views = {"number": cell["printed"], "cap": ("cap", cell["printed"]), "withheld": "-"}
        found[key if len(key) > 1 else key[0]] = views.get(cell["state"], cell["reason"])
    return found


def gaps(document):
    return [gap.message.key.removeprefix("coverage.") for gap in document.gaps]
