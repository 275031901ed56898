"""A PDF's password between requests. The server keeps it sealed, and only the browser has the key.

The key is the second half of the result's token, which comes back with every request for that result.
"""

import re
import secrets
from hashlib import shake_256

_WITH_KEY = re.compile(r"([0-9a-f]{32})([0-9a-f]{32})")


def split_token(token: str) -> tuple[str, str]:
    """The result's name, and the key if there is one."""
    found = _WITH_KEY.fullmatch(token)
    return (found[1], found[2]) if found else (token, "")


def seal(password: str | None) -> tuple[bytes, str]:
    """With a new key, which is used for nothing else."""
    key = secrets.token_hex(16) if password else ""
    return _masked((password or "").encode(), key), key


def unseal(sealed: bytes, token: str) -> str | None:
    _, key = split_token(token)
    return (key and _masked(sealed, key).decode(errors="replace")) or None


def _masked(content: bytes, key: str) -> bytes:
    return bytes(a ^ b for a, b in zip(content, shake_256(key.encode()).digest(len(content)), strict=True))
