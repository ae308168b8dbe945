"""A file to read: one on disk, or the bytes of one that is not saved yet."""

import io
from pathlib import Path

Stored = Path | bytes


def stream_of(stored: Stored) -> io.BytesIO | io.BufferedReader:
    return io.BytesIO(stored) if isinstance(stored, bytes) else stored.open("rb")


def size_of(stored: Stored) -> int:
    return len(stored) if isinstance(stored, bytes) else stored.stat().st_size


def bytes_of(stored: Stored, most: int = -1) -> bytes:
    with stream_of(stored) as stream:
        return stream.read(most)
