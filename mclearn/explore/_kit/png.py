"""Write a PNG file quickly.

Pillow tries several filters on every row, which took half of a redraw and cannot be turned
off. A plot is mostly flat colour, and packs about as well with none.
"""

import struct
import zlib

import numpy as np
from PIL import Image


def encode(image: Image.Image, compress_level: int) -> bytes:
    """`image` must be in RGB mode."""
    width, height = image.size
    rows = np.zeros((height, 1 + 3 * width), np.uint8)  # each starts with 0, for "no filter"
    rows[:, 1:] = np.asarray(image).reshape(height, -1)
    chunks = [
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0),  # 8 bits, RGB
        b"IDAT" + zlib.compress(rows.data, compress_level),
        b"IEND",
    ]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
