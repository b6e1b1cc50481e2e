"""The files of a download, from a folder or a zip. A zip is read in place, and never unpacked."""

import contextlib
import os
import re
import time
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

MOST_FILES, MOST_BYTES, LARGEST_FILE = 50_000, 4 * 10**9, 10**8
LITTER = re.compile(r"\..*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini")


@dataclass(frozen=True)
class File:
    path: PurePosixPath  # within the download
    modified: float
    size: int
    load: Callable[[], bytes]

    def read(self) -> bytes:
        if self.size > LARGEST_FILE:
            raise ValueError(f"the file is larger than {LARGEST_FILE // 10**6} MB")
        try:
            return self.load()
        except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
            raise ValueError(f"the file cannot be read ({error})") from error


@contextlib.contextmanager
def files_in(download: Path) -> Iterator[list[File]]:
    if download.is_dir():
        yield list(_in_folder(download))
        return
    try:
        archive = zipfile.ZipFile(download)
    except (FileNotFoundError, zipfile.BadZipFile) as error:
        raise ValueError(
            f"{download} is not a folder or a whole zip; name the download of the submissions"
        ) from error
    with archive:
        yield _in_zip(archive, download)


def clean_text(name: str) -> str:
    """One spelling for each accent, whichever system wrote the name."""
    return unicodedata.normalize("NFC", name.encode(errors="replace").decode())


def _in_folder(folder: Path) -> Iterator[File]:
    def stop(error: OSError) -> None:
        raise error  # a folder that we cannot list would otherwise be passed over in silence

    for parent, folders, names in os.walk(folder, onerror=stop, followlinks=True):
        folders[:] = sorted(name for name in folders if not LITTER.fullmatch(name))
        for path in (
            Path(parent, name) for name in sorted(names) if not LITTER.fullmatch(name)
        ):
            facts = path.stat() if path.exists() else path.lstat()
            inside = PurePosixPath(clean_text(path.relative_to(folder).as_posix()))
            yield File(inside, facts.st_mtime, facts.st_size, path.read_bytes)


def _in_zip(archive: zipfile.ZipFile, download: Path) -> list[File]:
    members = archive.infolist()
    size = sum(member.file_size for member in members)
    if len(members) > MOST_FILES or size > MOST_BYTES:
        raise ValueError(
            f"{download} holds {len(members):,} files and {size / 1e9:.1f} GB, and the limits "
            f"are {MOST_FILES:,} and {MOST_BYTES / 1e9:g} GB; download fewer students at a time"
        )
    files = []
    for member in members:
        name = _name_of(member)
        path = PurePosixPath(name)
        if path.is_absolute() or ".." in path.parts or re.match(r"[A-Za-z]:/", name):
            raise ValueError(
                f"{download} holds {name!r}, a path that leaves its folder; download it again "
                "from the learning platform"
            )
        if path.parts and not name.endswith("/") and not any(map(LITTER.fullmatch, path.parts)):
            modified = time.mktime((*member.date_time, 0, 0, -1))
            files.append(File(path, modified, member.file_size, partial(archive.read, member)))
    return sorted(files, key=lambda file: file.path)


def _name_of(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & 0x800:
        # macOS writes UTF-8 without setting this flag, and Windows its Western code page.
        for encoding in ("utf-8", "cp850"):
            with contextlib.suppress(UnicodeError):
                name = name.encode("cp437").decode(encoding)
                break
    return clean_text(name.replace("\\", "/"))
