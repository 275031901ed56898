"""Pictures of a PDF's pages, as a scanner would make them."""

from io import BytesIO
from pathlib import Path

import numpy as np
from PIL import Image, ImageFilter

from tablegen.read.pages.render import page_images


def scan(pdf, dpi=200, skew=0.0, noise=0.0, quality=None, turn=0):
    """The first page as a PNG, or as a JPEG of that quality."""
    [(_, image)] = page_images(pdf, Path("original.pdf"), [1], 2 * dpi / 72)
    image = (
        image.convert("L").rotate(skew + turn, Image.Resampling.BICUBIC, expand=True, fillcolor=255).reduce(2)
    )
    if noise:
        grey = np.asarray(image.filter(ImageFilter.GaussianBlur(0.5))) * 0.9 + 12
        grey += np.random.default_rng(0).normal(0, noise, grey.shape)
        image = Image.fromarray(grey.clip(0, 255).astype(np.uint8))
    out = BytesIO()
    image.save(out, "JPEG", quality=quality) if quality else image.save(out, "PNG")
    return out.getvalue()
