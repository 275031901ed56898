"""Which shipped product a document is about, from its titles and approval number, never its values."""

import re
from collections.abc import Iterable, Iterator

from tablegen.catalog.loader import load_product, shipped_ids, shipped_names, shipped_products
from tablegen.catalog.model import Product
from tablegen.errors import InputError
from tablegen.findings.report import Finding
from tablegen.read.document import Document
from tablegen.wording import Message


def recognise(document: Document) -> Product:
    """The one product that the document names. If there is none, or several, the user is asked."""
    named = candidates(document)
    if len(named) == 1:
        return named[0]
    if named:
        raise InputError("verify.several_products", file=document.path, products=[each.id for each in named])
    raise InputError(
        "verify.unknown_product", file=document.path, known=[each.id for each in shipped_products()]
    )


def candidates(document: Document) -> list[Product]:
    """A name counts for more than a number, since a wrong approval number is one of the faults looked for."""
    named = [load_product(each) for each in shipped_ids() if _titles_with(shipped_names(each), document)]
    numbered = [
        product
        for product in named or shipped_products()
        if product.approval
        and any(same_number(product.approval.number, n) for n in document.approval_numbers)
    ]
    return numbered or named


def titles_naming(product: Product, document: Document) -> list[str]:
    return _titles_with(filter(None, (product.name.en, product.name.de, *product.aliases)), document)


def _titles_with(names: Iterable[str], document: Document) -> list[str]:
    """Letter case, spaces and hyphens do not count: S65 is S 65, and S 650 is not."""
    spellings = (r"[\W_]*".join(re.findall(r"\d+|[^\W\d_]+", name)) for name in names)
    pattern = re.compile(rf"(?<![^\W_])({'|'.join(spellings)})(?![^\W_])", re.IGNORECASE)
    return [title for title in document.titles if pattern.search(title)]


def same_number(first: str | None, second: str) -> bool:
    """The groups of digits alone count: Z 16.32-474 is Z-16.32-474."""
    return first is not None and re.findall(r"\d+", first) == re.findall(r"\d+", second)


def approval_numbers(document: Document, product: Product) -> Iterator[Finding]:
    if product.approval is None:
        return
    own = product.approval.number
    foreign = [number for number in document.approval_numbers if not same_number(own, number)]
    # Beside the right number, another may belong to an accessory.
    alone = len(foreign) == len(document.approval_numbers)
    for number in foreign:
        yield Finding(
            "wrong-approval-number",
            "error" if alone else "warning",
            (Message("finding.approval_number", found=number, product=product.name, number=own),),
            correction=Message("finding.print_value", value=own),
            subject=number,
        )
