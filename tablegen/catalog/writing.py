"""The pieces of a product file that a program writes, and the writing of it."""

import json
import os
import re
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path

from tablegen import limits
from tablegen.catalog.loader import parse_product, shipped_ids
from tablegen.errors import InputError, OutputError, TablegenError
from tablegen.files import read_bytes, write_atomic
from tablegen.numbers import Language
from tablegen.wording import Wordable

_COMMENT_WIDTH = 108
_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def quoted(text: str) -> str:
    """JSON's escapes are all valid in TOML."""
    return json.dumps(_UNPRINTABLE.sub("?", text), ensure_ascii=False)


def comments(messages: Iterable[Wordable], lang: Language) -> Iterator[str]:
    for message in messages:
        for line in _UNPRINTABLE.sub("?", message.text(lang)).split("\n"):
            yield from (f"# {part}" for part in textwrap.wrap(line, _COMMENT_WIDTH))


def identifier(stem: str) -> str:
    """An id that a product file accepts, and that no shipped product has."""
    plain = unicodedata.normalize("NFKD", stem).encode("ascii", "ignore").decode().lower()
    name = re.sub(r"[^a-z0-9]+", "-", plain)[:50].strip("-") or "draft"
    return f"{name}-draft" if name in shipped_ids() else name


def write_drafted(text: str, out: str | os.PathLike[str], sources: Iterable[Path]) -> Path:
    """Of existing files, only an earlier draft is replaced."""
    path, content = Path(out), text.encode("utf-8")
    if path.suffix.lower() != ".toml":
        raise InputError("fit.not_toml", file=path)
    parse_product(content, path)  # what cannot be loaded is not written
    if os.path.isfile(path) and path.stat().st_size and not _is_draft(path):  # noqa: PTH113 (never raises)
        raise OutputError("fit.not_a_draft", file=path)
    return write_atomic(path, content, list(sources))


def _is_draft(path: Path) -> bool:
    try:
        product = parse_product(read_bytes(path, limits.SETTINGS_FILE_BYTES), path)
    except TablegenError:
        return False
    return product.inferred or product.unconfirmed
