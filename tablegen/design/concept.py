"""Design values meet factored loads, and permissible values characteristic ones. Each has its own words.

The working always uses the names of design values. They are exchanged here when a result is shown.
"""

from tablegen.catalog.laws import symbol_for
from tablegen.catalog.model import Concept
from tablegen.wording import Message, texts

# Among permissible values σEk is the acting stress, so the least one needs another symbol.
_CHARACTERISTIC = {"sigma_Ek": "sigma_Ek_min"}


def shown_symbol(symbol: str, concept: Concept) -> str:
    if concept == "design":
        return symbol
    return _CHARACTERISTIC.get(symbol) or symbol_for(symbol, concept).replace("_Ed", "_Ek")


def term(key: str, concept: Concept, /, **facts: object) -> Message:
    """The text of `key`, or for permissible values its counterpart in [permissible] if it has one."""
    counterpart = key.replace(".", "_")
    is_exchanged = concept == "permissible" and counterpart in texts("en")["permissible"]
    return Message(f"permissible.{counterpart}" if is_exchanged else key, **facts)
