"""The numbers that an input can be. Any other is refused by the input's name."""

from numbers import Real

from tablegen.errors import InputError
from tablegen.wording import Message

# Far outside any bearing in mm, kN or ‰, and well inside what floating point can square and divide.
SMALLEST = 0.001
LARGEST = 1_000_000


def signed(name: str, value: float | None) -> float:
    return _within(name, value, -LARGEST, "not_finite")


def positive(name: str, value: float | None, called: Message | None = None) -> float:
    return _within(name, value, SMALLEST, "not_positive", called)


def not_negative(name: str, value: float | None) -> float:
    return _within(name, value, 0, "negative")


def at_least_one(name: str, value: float | None) -> float:
    return _within(name, value, 1, "not_finite")


def whole(name: str, value: float | None, least: int = 1) -> int:
    number = _within(name, value, least, "not_whole")
    if not number.is_integer():
        raise InputError("given.not_whole", name=label(name), value=number, least=least, most=LARGEST)
    return int(number)


def label(name: str) -> Message:
    return Message(f"given_name.{name}")


def _within(name: str, value: object, least: float, fault: str, called: Message | None = None) -> float:
    if value is None:
        raise InputError("given.missing", name=called or label(name), option=f"--{name.replace('_', '-')}")
    if isinstance(value, float | int | Real) and not isinstance(value, bool):
        if least <= value <= LARGEST:  # type: ignore[operator]
            return float(value)
        # Written out, a huge number would fill the screen, and a tiny one would read as 0.
        value = value if value == 0 or SMALLEST <= abs(value) < 1e12 else str(value)[:24]  # type: ignore[operator]
    else:
        value = repr(value)
    raise InputError(f"given.{fault}", name=called or label(name), value=value, least=least, most=LARGEST)
