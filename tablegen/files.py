"""Reading, decoding and writing files: within limits, whole or not at all, and never over an input."""

import codecs
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from tablegen import limits
from tablegen.errors import OutputError, ReadError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What Excel calls CSV, CSV (MS-DOS) and CSV (Macintosh) in Western Europe. The first wins a tie.
_CODE_PAGES = ("cp1252", "cp850", "mac_roman")
_TELLING_SIGNS = "äöüÄÖÜß²³‰°×–—é\u00a0"
_CSV_SIGNS = re.compile(r'[,;\t"\r\n]')
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+")


def shipped(folder: str) -> Path:
    """`templates` or `reference_tables`: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    return package / folder if (package / folder).is_dir() else package.parent / folder


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    """The content of a file that is neither empty nor larger than `limit`."""
    try:
        if not path.is_file():
            raise ReadError("file.not_a_file" if path.exists() else "file.missing", file=path)
        if path.stat().st_size > limit:
            raise ReadError("file.too_large", file=path, limit=limit / limits.MEGABYTE)
        data = path.read_bytes()
    except OSError as error:
        raise ReadError("file.unreadable", file=path, cause=error.strerror) from error
    if not data:
        raise ReadError("file.empty", file=path)
    return data


def decode(data: bytes, path: Path) -> str:
    """Text in any encoding that Windows saves, with every kind of line end turned into a line feed."""
    try:
        encoding = _encoding(data)
        text = data.decode(encoding, "replace" if encoding == "utf-8" else "strict")
    except UnicodeDecodeError as error:
        raise ReadError("file.not_text", file=path) from error
    if "\0" in text:
        raise ReadError("file.not_text", file=path)
    # Ctrl-Z ends a DOS file, and marks remain inside files that were joined.
    return (
        text.replace("\ufeff", "")
        .rstrip("\x1a")
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace("\r", "\n")
    )


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that is every second byte of Latin text.
    start = data[:4000]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > len(start) / 4:
            return encoding
    # One stray byte, pasted in from elsewhere, must not garble every umlaut around it.
    text = data.decode("utf-8", "ignore")
    stray, signs = len(data) - len(text.encode()), len(text) - len(text.encode("ascii", "ignore"))
    if 2 * stray <= signs:
        return "utf-8"
    # Digits are the same in every code page, so only the few signs that our users need can decide.
    return max(_CODE_PAGES, key=lambda page: sum(map(data.count, _TELLING_SIGNS.encode(page, "ignore"))))


def sha256(data: bytes) -> str:
    import hashlib  # loads OpenSSL, which a lookup does not need

    return hashlib.sha256(data).hexdigest()


def csv_line(fields: Iterable[object], delimiter: str) -> str:
    """One line without its end. A spreadsheet may split at its own delimiter, so any of them is quoted.

    A field that holds none but the decimal mark of a number stays bare.
    """
    return delimiter.join(_csv_field("" if field is None else str(field), delimiter) for field in fields)


def _csv_field(text: str, delimiter: str) -> str:
    if delimiter in text or (_CSV_SIGNS.search(text) and not _DECIMAL_COMMA.fullmatch(text)):
        return '"{}"'.format(text.replace('"', '""'))
    return text


def write_atomic(path: Path, content: bytes | str, inputs: Iterable[Path] = ()) -> Path:
    """Write the whole file or leave the old one as it was. Text is UTF-8. `inputs` are never overwritten."""
    return write_all({path: content}, inputs)[0]


def write_all(contents: Mapping[Path, bytes | str], inputs: Iterable[Path] = ()) -> list[Path]:
    """`write_atomic` for files that belong together: all become new, or all stay as they were."""
    sources = list(inputs)
    with ExitStack() as scratches, ExitStack() as undo:

        def scratch(beside: Path) -> Path:
            name = beside.parent / f".{os.urandom(8).hex()}.part"
            scratches.callback(_discard, name)
            return name

        staged = {}
        for path, content in contents.items():
            with _writing(path):
                if path.exists() and any(source.exists() and path.samefile(source) for source in sources):
                    raise OutputError("file.is_input", file=path)
                path.parent.mkdir(parents=True, exist_ok=True)
                staged[path] = scratch(path)
                staged[path].write_bytes(
                    content.encode("utf-8", "replace") if isinstance(content, str) else content
                )
        for path, new in staged.items():
            with _writing(path):
                # Only replacing a file shows whether it is locked, so the earlier ones need a way back.
                old = scratch(path) if len(staged) > 1 and path.is_file() else None
                if old:
                    old.write_bytes(path.read_bytes())
                    os.utime(old, ns=(path.stat().st_atime_ns, path.stat().st_mtime_ns))
                new.replace(path)
                undo.callback(_restore, path, old)
        undo.pop_all()
    return list(contents)


def _discard(scratch: Path) -> None:
    with suppress(OSError):  # it has been moved into place, or could never be made
        scratch.unlink()


def _restore(path: Path, old: Path | None) -> None:
    with _writing(path):
        if old:
            old.replace(path)
        else:
            path.unlink()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError as error:
        raise OutputError("file.locked", file=path) from error
    except OSError as error:
        raise OutputError("file.unwritable", file=path, cause=error.strerror) from error
