"""What became of each statement, and of each entry of a product file that an approval should bear out."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from tablegen.wording import Message, Wordable

if TYPE_CHECKING:
    from tablegen.statements.model import Place
    from tablegen.statements.reading import Reading

# `read`: it is what the rest was checked against. So is `fitted`, a law that is not printed.
# `not-found`: the product has it, and the approval does not.
Status = Literal["confirmed", "read", "fitted", "differing", "not-found", "not-compared", "not-understood"]


class Checked(NamedTuple):
    status: Status
    reading: "Reading"  # as it was understood; for `not-found`, the product's entry
    file: Path
    place: "Place | None" = None
    carried: Wordable | None = None  # what the product has instead


def statement_scope(statements: Sequence[Checked]) -> Iterator[Message]:
    """For the verdict."""
    counts = Counter(each.status for each in statements)
    if compared := counts["confirmed"] + counts["differing"] + counts["read"]:
        yield Message("printed.scope_checked", count=compared)
    for status in ("not-found", "not-compared", "not-understood"):
        if counts[status]:
            yield Message(f"printed.scope_{status.replace('-', '_')}", count=counts[status])
