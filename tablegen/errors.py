"""One error family. Whatever a user can cause is a `TablegenError`, and ends a command with status 2."""

from functools import partial

from tablegen.numbers import Language
from tablegen.wording import Message


class TablegenError(Exception):
    """The job could not be done. The message names the file, the place and the cause."""

    def __init__(self, key: str, /, **facts: object) -> None:
        super().__init__(key)
        self.message = Message(key, **facts)

    def text(self, lang: Language = "en") -> str:
        return self.message.text(lang)

    def __str__(self) -> str:
        return self.text()

    def __reduce__(self) -> tuple[object, ...]:
        # Errors come back from worker processes.
        return partial(type(self), self.message.key, **self.message.facts), ()


class ProductError(TablegenError):
    """A product is unknown, or its file or one of its formulas is faulty."""


class ReadError(TablegenError):
    """A file cannot be read, or holds nothing to work on."""


class InputError(TablegenError):
    """An argument is missing or impossible."""


class OutputError(TablegenError):
    """A result cannot be written."""
