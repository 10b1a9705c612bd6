"""Files as text: compression, encodings and line ends, and messages that name a line."""

import codecs
import importlib
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import IO

from ..errors import InputError, listing

PathName = str | PathLike[str]

UNDECODED = "backslashreplace"  # A file's name may hold bytes that are no text.
MOST_BYTES = 512 * 2**20
# Extension: the module that handles it, and the bytes that such a file starts with.
COMPRESSIONS = {".gz": ("gzip", b"\x1f\x8b"), ".bz2": ("bz2", b"BZh"), ".xz": ("lzma", b"\xfd7zXZ")}


@dataclass
class Source:
    path: str
    text: str
    warnings: list[str] = field(default_factory=list)

    @classmethod
    def load(cls, path: str | PathLike[str]) -> "Source":
        return cls.of(read_bytes(path), path)

    @classmethod
    def of(cls, data: bytes, path: str | PathLike[str]) -> "Source":
        text = _decode(data, str(path))
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        return cls(str(path), text)

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def error(self, line: int, cause: str) -> "LineError":
        return LineError(f"{self.path}, line {line}: {cause}", line)

    def warn(self, line: int, cause: str) -> None:
        self.warnings.append(f"{self.path}, line {line}: {cause}")

    def integer_error(self, line: int, names: list[str]) -> "LineError":
        cause = f"integer variables ({listing(names)}), but lpwitness solves only linear programs"
        return self.error(line, f"{cause}; --relax (relax=True in Python) treats them as continuous")


class LineError(InputError):
    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


class WriteError(InputError):
    """A file could not be written, as on a full disk."""

    @classmethod
    def of(cls, path: PathName, error: OSError) -> "WriteError":
        return cls(f"{path}: cannot write it: {describe(error)}")


def describe(error: OSError) -> str:
    return "no such file" if isinstance(error, FileNotFoundError) else str(error.strerror or error).lower()


def too_large(what: str) -> str:
    return f"{what} is larger than {MOST_BYTES >> 20} MB, the most that lpwitness reads"


def _read_up_to_the_limit(stream: IO[bytes], what: str) -> bytes:
    chunks, size = [], 0
    while chunk := stream.read(2**20):
        chunks.append(chunk)
        if (size := size + len(chunk)) > MOST_BYTES:
            raise InputError(too_large(what))
    return b"".join(chunks)


def read_bytes(path: str | PathLike[str]) -> bytes:
    """A file's content, decompressed."""
    try:
        if Path(path).stat().st_size > MOST_BYTES:
            raise InputError(too_large(f"{path}: the file"))
        with open(path, "rb") as file:
            return _decompress(_read_up_to_the_limit(file, f"{path}: the file"), str(path))
    except OSError as error:
        raise InputError(f"{path}: {describe(error)}") from None


def _decompress(data: bytes, path: str) -> bytes:
    for name, magic in COMPRESSIONS.values():
        if data.startswith(magic):
            module = importlib.import_module(name)
            try:
                return _read_up_to_the_limit(module.open(io.BytesIO(data)), f"{path}: decompressed, it")
            except InputError:
                raise
            except (
                OSError,
                EOFError,
                ValueError,
                zlib.error,
                getattr(module, "LZMAError", OSError),
            ) as error:
                raise InputError(f"{path}: the {name} data are damaged or cut short ({error})") from None
    return data


def _decode(data: bytes, path: str) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text
    raise InputError(f"{path}: this is not a text file")


def save(path: str | PathLike[str], text: str) -> None:
    data = text.encode(errors=UNDECODED)
    if compression := COMPRESSIONS.get(Path(path).suffix.lower()):
        data = importlib.import_module(compression[0]).compress(data)
    save_bytes(path, data)


def save_bytes(path: str | PathLike[str], data: bytes) -> None:
    target = Path(path)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(data)
    except OSError as error:
        raise WriteError.of(path, error) from None


@contextmanager
def replacing(path: Path) -> Iterator[IO[str]]:
    """A text file that takes the place of `path` once it is whole, so that a kill or a full disk spoils nothing."""
    draft = path.with_name(f".{path.name}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("w", encoding="utf-8", errors=UNDECODED, newline="") as file:
            yield file
        draft.replace(path)
    except OSError as error:
        raise WriteError.of(path, error) from None
    finally:
        with suppress(OSError):
            draft.unlink()
