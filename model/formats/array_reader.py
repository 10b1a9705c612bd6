"""Reads the arrays of an LP from a MATLAB .mat or a NumPy .npz file."""

import io
import zipfile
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


def _arrays(data: bytes) -> dict[str, Any]:
    import numpy

    if data.startswith(b"#"):
        raise InputError("this is Octave's own text format; save it with -v7")
    try:
        if data.startswith(b"MATLAB"):
            # Not at the top, because that module also runs as a program.
            from .matlab import load_matlab

            return load_matlab(data)
        if sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MOST_BYTES:
            raise InputError(too_large("unpacked, it"))
        return dict(numpy.load(io.BytesIO(data), allow_pickle=False))
    except InputError:
        raise
    except Exception as error:  # NumPy and zipfile raise many kinds.
        raise InputError(f"its arrays cannot be read; it may be damaged or cut short ({error})") from None


def _problem(arrays: dict[str, Any]) -> tuple[Problem, str]:
    import numpy
    import scipy.sparse

    def take(key: str, is_vector: bool = True) -> Any:
        value = arrays.pop(key, None)
        if value is None or 0 in numpy.shape(value):
            return None
        if numpy.size(value) > MOST_BYTES // 8:  # Entries may take a byte, or none.
            raise InputError(too_large(f"in doubles, {key}"))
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
