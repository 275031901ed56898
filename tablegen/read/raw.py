"""The middle step of reading: tables as rows of text, before anything is known of their meaning."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from tablegen.wording import Message

Origin = Literal["pdf", "ocr", "text", "xlsx", "html", "markdown", "csv"]


class Box(NamedTuple):
    """Points from the top left corner of the page as a viewer shows it: cropped, and turned by /Rotate."""

    x0: float
    top: float
    x1: float
    bottom: float


@dataclass(slots=True)
class RawCell:
    """One position. A merged cell has its text and spans in its first position; the rest are blank."""

    text: str = ""
    row_span: int = 1
    column_span: int = 1
    box: Box | None = None  # blanks have one too
    line: int | None = None
    address: str | None = None
    mark: str = ""  # a raised footnote mark, kept out of the text
    doubt: str | None = None  # why the text cannot be trusted: a name in the wording's [unread] section
    stored: bool = False  # a workbook holds it as a number, so a point in the text is a decimal point
    scripted: str = ""  # the text with its raised and lowered runs, as in σ_{Rd}, if it has any


@dataclass(slots=True)
class Overlay:
    """Text that lies on a table's body without keeping to its rows, such as the cap region's large number."""

    text: str
    row: int  # the position under its centre
    column: int
    box: Box | None = None
    doubt: str | None = None


@dataclass(slots=True)
class RawTable:
    """Rows of equal length, header rows included, in reading order however the page is turned."""

    rows: list[list[RawCell]]
    origin: Origin
    page: int = 1
    above: tuple[
        str, ...
    ] = ()  # lines between the previous table (or the page's top) and this one, nearest last
    below: tuple[str, ...] = ()  # lines between this table and the next (or the page's end), nearest first
    overlays: tuple[Overlay, ...] = ()
    box: Box | None = None


@dataclass(frozen=True, slots=True)
class Gap:
    """A part of a document that may hold design values and was not read."""

    message: Message
    page: int | None = None
    line: int | None = None
    box: Box | None = None


@dataclass(slots=True)
class RawDocument:
    tables: list[RawTable]
    text: str  # all visible prose, for recognising the product and its approval number
    pages: int = 1
    gaps: tuple[Gap, ...] = ()
    sheets: list[list[list[RawCell]]] = field(default_factory=list)  # a workbook's, before tables are found
