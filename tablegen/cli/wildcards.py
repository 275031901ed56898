"""Wildcards in file arguments. The shells of Windows leave them to the program."""

import glob
import os
from collections.abc import Iterable


def expand(names: Iterable[str]) -> list[str]:
    """Each name, or the files that it stands for. A pattern that fits nothing stays, and is reported."""
    return [found for name in names for found in _matches(name) or [name]]


def _matches(name: str) -> list[str]:
    if os.path.lexists(name) or not {"*", "?"} & set(name):
        return []
    # Brackets are common in file names, and no wildcard on Windows.
    found = glob.glob(name.replace("[", "[[]"), recursive=True)  # noqa: PTH207 (Path.glob needs a folder)
    # Excel's lock files are hidden on Windows.
    return sorted(each for each in found if not os.path.basename(each).startswith("~$"))  # noqa: PTH119
