"""Whether an annotation's layer is switched on. PDFium draws it either way, and does not tell."""

import logging
from functools import cached_property
from io import BytesIO
from typing import Any

# Its remarks on odd files would otherwise go to the terminal.
logging.getLogger("pypdf").addHandler(logging.NullHandler())


class Layers:
    """Opens the file a second time, but only when it is first asked."""

    def __init__(self, data: bytes, password: str | None) -> None:
        self._data, self._password = data, password

    @cached_property
    def _reader(self) -> Any:
        from pypdf import PdfReader

        reader = PdfReader(BytesIO(self._data))
        if reader.is_encrypted and not reader.decrypt(""):
            reader.decrypt(self._password or "")
        return reader

    def shows(self, page: int, annotation: int) -> bool | None:
        """Both are counted from 0. None if it cannot be told."""
        from pypdf.errors import PyPdfError

        try:
            return self._is_on(self._reader.pages[page]["/Annots"][annotation].get_object()["/OC"])
        except (PyPdfError, LookupError, TypeError, AttributeError):
            return None

    def _is_on(self, layer: Any) -> bool | None:
        if "/VE" in layer:
            return None
        if "/OCGs" in layer:
            members = layer["/OCGs"] if isinstance(layer["/OCGs"], list) else [layer["/OCGs"]]
            states = [self._is_on(member.get_object()) for member in members]
            policies = {"/AnyOn": any(states), "/AllOn": all(states)}
            policies |= {"/AnyOff": not all(states), "/AllOff": not any(states)}
            return None if None in states else policies[layer.get("/P", "/AnyOn")]
        default = self._reader.root_object["/OCProperties"]["/D"]
        on, off = (name in default and layer.indirect_reference in default[name] for name in ("/ON", "/OFF"))
        is_on = bool(not off and (on or default.get("/BaseState") != "/OFF"))
        if "/Usage" in layer and "/View" in layer["/Usage"]:  # some viewers let this overrule the state
            return is_on if is_on == (layer["/Usage"]["/View"]["/ViewState"] == "/ON") else None
        return is_on
