"""Pages as pictures. A box of a raw table, times the scale, is in the picture's pixels."""

import warnings
from collections.abc import Iterable, Iterator
from io import BytesIO
from math import sqrt
from pathlib import Path

from PIL import Image, ImageOps

from tablegen import limits
from tablegen.errors import ReadError
from tablegen.read.pages import pdfium

# Points. An image's stated resolution is seldom true, so its longer side counts as that of an A4 sheet.
IMAGE_SIDE = 842.0

_IMAGE_STARTS = (b"\x89PNG", b"\xff\xd8\xff")


def page_images(
    data: bytes, path: Path, pages: Iterable[int], scale: float, password: str | None = None
) -> Iterator[tuple[int, Image.Image]]:
    """Each of the pages, numbered from 1, of a PDF, PNG or JPEG file, at `scale` pixels a point."""
    if data.startswith(_IMAGE_STARTS):
        if 1 in pages:
            image = open_image(data, path)
            factor = scale / image_scale(image)
            size = max(round(image.width * factor), 1), max(round(image.height * factor), 1)
            yield 1, image.resize(size, Image.Resampling.LANCZOS)
        return
    with pdfium.opened(data, path, password) as document:
        for number in pages:
            with pdfium.loaded(document, number, path) as page:
                if scale > largest_scale(page, limits.IMAGE_PIXELS):
                    raise _too_large(path)
                image = picture(page, scale)
            yield number, image


def picture(page: pdfium.Page, scale: float) -> Image.Image:
    bitmap = page.render(scale=scale)
    image: Image.Image = bitmap.to_pil().convert("RGB")
    bitmap.close()
    return image


def largest_scale(page: pdfium.Page, pixels: int) -> float:
    width, height = page.get_size()
    return sqrt(pixels / max(width * height, 1))


def image_scale(image: Image.Image) -> float:
    """Pixels a point."""
    return max(image.size) / IMAGE_SIDE


def open_image(data: bytes, path: Path) -> Image.Image:
    """A PNG or JPEG as a viewer shows it: turned as its camera says, on white."""
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            stored = Image.open(BytesIO(data), formats=("PNG", "JPEG"))
        if stored.width * stored.height > limits.IMAGE_PIXELS:
            raise _too_large(path)
        image = ImageOps.exif_transpose(stored)
    except Image.DecompressionBombError as error:
        raise _too_large(path) from error
    except (OSError, SyntaxError, ValueError) as error:  # Pillow's ways to say that a file is broken
        raise ReadError("pages.not_image", file=path) from error
    if image.mode.startswith("I"):  # 16 bits of grey, which converting would clip
        image = image.point(lambda level: level / 256).convert("L")
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.convert("RGB")


def _too_large(path: Path) -> ReadError:
    return ReadError("pages.image_too_large", file=path, limit=limits.IMAGE_PIXELS // 1_000_000)
