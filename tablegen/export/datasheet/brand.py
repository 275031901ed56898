"""A manufacturer's name, logo, colour and templates."""

import io
import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tablegen import limits
from tablegen.errors import InputError
from tablegen.files import read_bytes, shipped

_LOGO_BYTES = 10 * limits.MEGABYTE
_LOGO_PIXELS = 1200  # on the longer side: 600 dpi at the 50 mm that a logo is printed
_COLOUR = re.compile(r"#?([0-9a-f]{3}|[0-9a-f]{6})", re.IGNORECASE)
_DEFAULT_COLOUR = "#1f4e6b"
_READABLE_LUMINANCE = 0.14  # WCAG's contrast of 4.5 on the palest tint


class Logo(NamedTuple):
    png: bytes
    width: int
    height: int
    svg: bytes | None  # the original, for the formats that can keep it sharp


class Palette(NamedTuple):
    """Colours as #rrggbb."""

    brand: str
    accent: str  # the brand's colour, dark enough for text
    tint: str
    cap: str


@dataclass(frozen=True)
class Brand:
    """Whose datasheet this is.

    `logo` is a PNG, JPEG or SVG file, and `colour` is written as #1f4e6b. A file in the folder `templates`
    takes the place of ours of the same name.
    """

    manufacturer: str | None = None
    logo: str | os.PathLike[str] | None = None
    colour: str | None = None
    templates: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        if self.manufacturer is not None and not self.manufacturer.strip():
            raise InputError("datasheet_error.blank_manufacturer")
        if self.colour is not None and not _COLOUR.fullmatch(self.colour.strip()):
            raise InputError("datasheet_error.colour", text=self.colour)
        if self.templates is not None:
            _check_templates(Path(self.templates))


def _check_templates(folder: Path) -> None:
    """A misspelt name would leave the datasheet as it was, without a word."""
    if not os.path.isdir(folder):  # noqa: PTH112 (never raises)
        raise InputError("datasheet_error.templates", folder=folder)
    ours = shipped("templates")
    if not any((ours / path.name).is_file() for path in folder.glob("*")):
        names = sorted(path.name for path in ours.glob("datasheet*"))
        raise InputError("datasheet_error.no_template", folder=folder, names=names, ours=ours)


def own_templates(brand: Brand) -> Path | None:
    return None if brand.templates is None else Path(brand.templates).absolute()


def palette(brand: Brand) -> Palette:
    digits = (brand.colour or _DEFAULT_COLOUR).strip().removeprefix("#")
    colour = accent = bytes.fromhex(digits if len(digits) == 6 else "".join(2 * digit for digit in digits))
    while _luminance(accent) > _READABLE_LUMINANCE:
        accent = _mix(accent, 0, 0.05)
    shades = colour, accent, _mix(accent, 255, 0.93), _mix(accent, 255, 0.82)
    return Palette(*(f"#{shade.hex()}" for shade in shades))


def _mix(colour: bytes, grey: int, share: float) -> bytes:
    return bytes(int(channel + (grey - channel) * share) for channel in colour)


def _luminance(colour: bytes) -> float:
    weights = zip((0.2126, 0.7152, 0.0722), colour, strict=True)
    return float(sum(weight * (channel / 255) ** 2.2 for weight, channel in weights))


def read_logo(brand: Brand) -> Logo | None:
    if brand.logo is None:
        return None
    from PIL import Image, ImageOps

    path = Path(brand.logo)
    content = read_bytes(path, _LOGO_BYTES)
    svg = content if path.suffix.lower() == ".svg" else None
    try:
        with Image.open(io.BytesIO(_drawn(svg, path) if svg else content), formats=("PNG", "JPEG")) as stored:
            picture = ImageOps.exif_transpose(stored).convert("RGBA")
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError) as error:
        raise InputError("datasheet_error.logo", file=path) from error
    picture.thumbnail((_LOGO_PIXELS, _LOGO_PIXELS))
    png = io.BytesIO()
    picture.save(png, "PNG", icc_profile=None)
    return Logo(png.getvalue(), *picture.size, svg)


def _drawn(svg: bytes, path: Path) -> bytes:
    """An SVG as a PNG, which is all that a workbook can hold."""
    import tempfile

    import typst

    source = f"""#set page(width: auto, height: auto, margin: 0pt, fill: none)
        #let logo = image.with("logo.svg")
        #context {{
          let size = measure(logo())
          logo(width: {_LOGO_PIXELS}pt * (size.width / calc.max(size.width, size.height)))
        }}"""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "logo.svg").write_bytes(svg)
        Path(scratch, "logo.typ").write_text(source, encoding="utf-8")
        try:
            png = typst.compile(str(Path(scratch, "logo.typ")), format="png", ppi=72)
        except typst.TypstError as error:
            raise InputError("datasheet_error.logo", file=path) from error
    assert isinstance(png, bytes)
    return png
