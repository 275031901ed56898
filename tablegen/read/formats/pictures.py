"""Whether a picture in a workbook or a web page may hold a table. A logo or a photograph does not."""

import io
import re
from itertools import pairwise

from lxml import etree

from tablegen import limits
from tablegen.read.notation import parse_number

# Pixels. Of a picture that cannot be looked at, only the size tells: this much is a logo or an icon.
_LOGO_WIDTH, _LOGO_HEIGHT = 250, 120
_FEWEST_NUMBERS = 4
# Text that was turned into outlines has a path for each character.
_FEWEST_OUTLINES = 30


def may_be_table(data: bytes | None, width: float | None = None, height: float | None = None) -> bool:
    """`data` is the picture's file, if it is at hand, and `width` and `height` are those of its place."""
    from PIL import Image  # a file without pictures need not pay for these

    from tablegen.read.pages.marks import looks_like_print

    if data and b"<svg" in data[:2000]:
        drawing = etree.fromstring(data, etree.HTMLParser())
        return drawing is not None and svg_may_be_table(drawing)
    try:
        with Image.open(
            io.BytesIO(data or b""), formats=("PNG", "JPEG", "GIF", "BMP", "WEBP", "TIFF")
        ) as image:
            if image.width * image.height <= limits.IMAGE_PIXELS:
                return looks_like_print(image)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        pass
    return not (width or height) or not has_logo_size(width, height)


def has_logo_size(width: float | None, height: float | None) -> bool:
    return (width or 0) <= _LOGO_WIDTH and (height or 0) <= _LOGO_HEIGHT


def svg_may_be_table(svg: etree._Element) -> bool:
    """Whether a drawing prints numbers besides the ticks of its axes, or holds what cannot be looked into."""
    texts = [" ".join(map(str, text.itertext())).strip() for text in svg.iter("text")]
    words = [word for text in texts if not re.search(r"[^\W\d]", text) for word in text.split()]
    values = [number.value for word in words if (number := parse_number(word, "."))]
    steps = [round(after - before, 6) for before, after in pairwise(values)]
    ticks = {index + k for index, pair in enumerate(pairwise(steps)) if pair[0] == pair[1] for k in range(3)}
    outlines = 0 if texts else len(list(svg.iter("path", "use")))
    is_closed = next(svg.iter("image", "foreignobject"), None) is not None
    return len(values) - len(ticks) >= _FEWEST_NUMBERS or outlines >= _FEWEST_OUTLINES or is_closed
