"""Results, held in memory under names that cannot be guessed, until they expire."""

import secrets
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from tablegen import limits
from tablegen.catalog.model import Product
from tablegen.errors import TablegenError
from tablegen.numbers import Language
from tablegen.web.sealing import split_token

if TYPE_CHECKING:
    from tablegen.web.review import Review

MOST_BYTES = 500 * limits.MEGABYTE
MOST_RESULTS = 1_000


class ExpiredError(TablegenError):
    """A result is not, or no longer, there."""


@dataclass(frozen=True)
class Result:
    # By name. A callable is a worker's job, for a file that is made only when it is asked for.
    # It is given the `review`, if there is one.
    # An address with ?lang=de gets "de/NAME" where there is one.
    files: Mapping[str, bytes | Callable[..., bytes]] = field(default_factory=dict)
    markup: Mapping[Language, str] = field(default_factory=dict)
    product: Product | None = None
    logo: tuple[str, bytes] | None = None  # its name and content
    schedule: tuple[str, bytes] | None = None  # the same
    review: "Review | None" = None

    def shown(self, token: str, lang: Language) -> str:
        """Its markup, whose links get back the key that is not held here."""
        return self.markup.get(lang, "").replace(split_token(token)[0], token)

    @property
    def size(self) -> int:
        contents = (*self.files.values(), *self.markup.values(), self.product and self.product.content)
        contents += (*(self.logo or ()), *(self.schedule or ()))
        held = self.review.size if self.review else 0
        return held + sum(len(content) for content in contents if isinstance(content, bytes | str))


def new_token() -> str:
    return secrets.token_hex(16)


class Store:
    """A result lasts `seconds` from its last use. When room runs out, the longest unused goes first."""

    def __init__(self, seconds: float, clock: Callable[[], float] = time.monotonic) -> None:
        self.seconds = seconds
        self._clock = clock
        self._lock = threading.RLock()
        self._results: dict[str, tuple[float, Result]] = {}

    def put(self, token: str, result: Result) -> None:
        with self._lock:
            self.remove(token)
            self._results[token] = self._clock() + self.seconds, result
            size = sum(each.size for _, each in self._results.values())
            while len(self._results) > (1 if size > MOST_BYTES else MOST_RESULTS):
                size -= self._results.pop(next(iter(self._results)))[1].size

    def find(self, token: str) -> Result | None:
        token, _ = split_token(token)
        with self._lock:
            self.sweep()
            if token not in self._results:
                return None
            _, result = self._results.pop(token)
            self._results[token] = self._clock() + self.seconds, result
            return result

    def get(self, token: str) -> Result:
        if (result := self.find(token)) is None:
            raise ExpiredError("web_error.expired", minutes=self.seconds / 60)
        return result

    def remove(self, token: str) -> None:
        with self._lock:
            self._results.pop(split_token(token)[0], None)

    def sweep(self) -> None:
        with self._lock:
            now = self._clock()
            self._results = {token: entry for token, entry in self._results.items() if entry[0] > now}
