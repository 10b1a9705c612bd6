"""Reads the arrays of an LP from a MATLAB .mat or a NumPy .npz file."""

import io
import struct
import warnings
import zipfile
import zlib
from typing import Any

from ..arrays import at
from ..errors import InputError, listing
from ..problem import Problem
from .source import MOST_BYTES, too_large

MAGIC = (b"MATLAB ", b"PK\x03\x04", b"# Created by Octave")
_MEANINGS = {
    "standard": "min c·x subject to Ax = b and x ≥ 0",
    "inequality": "max c·x subject to Ax ≤ b and x ≥ 0",
    "matlab": "MATLAB's linprog does: min f·x subject to Ax ≤ b, Aeq·x = beq and lb ≤ x ≤ ub",
}


def _require_bounded(data: bytes) -> None:
    """A .mat file is a header, then elements with a type and a size. Each of type 15 is a zlib stream."""
    order, place, total = "<II" if data[126:128] == b"IM" else ">II", 128, 0
    while place < len(data):
        kind, size = struct.unpack_from(order, data, place)
        if place + 8 + size > len(data):
            raise EOFError("the last array is incomplete")
        stream = zlib.decompressobj()
        for start in range(place + 8, place + 8 + size, 2**14) if kind == 15 else ():
            total += len(stream.decompress(data[start : min(start + 2**14, place + 8 + size)]))
            if total > MOST_BYTES:
                raise InputError(too_large("unpacked, it"))
        place += 8 + size


def _arrays(data: bytes) -> dict[str, Any]:
    import numpy
    import scipy.io

    if data.startswith(b"MATLAB 7.3"):
        raise InputError("this is a version 7.3 file; save it with -v7")
    if data.startswith(b"#"):
        raise InputError("this is Octave's own text format; save it with -v7")
    try:
        if data.startswith(b"MATLAB"):
            _require_bounded(data)
            # SciPy is changing the type of its sparse results. Either will do.
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                return {k: v for k, v in scipy.io.loadmat(io.BytesIO(data)).items() if not k.startswith("__")}
        if sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MOST_BYTES:
            raise InputError(too_large("unpacked, it"))
        return dict(numpy.load(io.BytesIO(data), allow_pickle=False))
    except InputError:
        raise
    except Exception as error:  # The two libraries raise many kinds.
        raise InputError(f"its arrays cannot be read; it may be damaged or cut short ({error})") from None


def _problem(arrays: dict[str, Any]) -> tuple[Problem, str]:
    import numpy
    import scipy.sparse

    def take(key: str, is_vector: bool = True) -> Any:
        value = arrays.pop(key, None)
        if value is None or 0 in numpy.shape(value):
            return None
        if max(numpy.shape(value), default=0) > MOST_BYTES // 8:  # A sparse matrix may claim any size.
            raise InputError(too_large(f"unpacked, {key}"))
        if is_vector and sum(size > 1 for size in numpy.shape(value)) > 1:
            raise InputError(f"{key} must be a vector, but is {' × '.join(map(str, value.shape))}")
        return numpy.ravel(value.toarray() if scipy.sparse.issparse(value) else value) if is_vector else value

    if "c" not in arrays and "f" in arrays:
        c, lower, upper = take("f"), take("lb"), take("ub")
        rows = Problem.from_linprog(c, take("A", False), take("b"), take("Aeq", False), take("beq"))
        return Problem(c, rows.A, rows.L, rows.U, lower, upper), _MEANINGS["matlab"]
    if missing := [key for key in "Abc" if key not in arrays]:
        raise InputError(f"it has no {' or '.join(missing)}; it holds {listing(list(arrays)) or 'nothing'}")
    form = "standard" if (stated := take("form")) is None else str(stated[0])
    if form not in ("standard", "inequality"):
        raise InputError(f"form must be 'standard' or 'inequality', not {form!r}")
    c, A, b = take("c"), take("A", False), take("b")
    problem = Problem(c, A, b, b) if form == "standard" else Problem(c, A, U=b, sense="max")
    return problem, _MEANINGS[form] + "; a variable form = 'inequality' would mean max, with Ax ≤ b" * (
        stated is None
    )


def read_arrays(data: bytes, path: str) -> tuple[Problem, str]:
    """The problem, and a sentence on how it was understood."""
    arrays = at(path, _arrays, data)
    problem, meaning = at(path, _problem, arrays)
    return problem, f"{path} was understood as {meaning}" + f". Left out: {listing(list(arrays))}" * bool(
        arrays
    )
