"""The process in which a solver runs. It never sees a right answer, and sends back only data."""

import importlib
import sys
import time
import warnings
from collections.abc import Callable, Mapping
from functools import partial
from importlib import metadata
from typing import Any

from ..model.answer import claimed_fields
from ..model.arrays import at, each, flat
from ..model.doubles import Doubles
from ..model.errors import InputError, NotFiniteError
from ..model.formats.json_format import from_document
from ..model.linprog import is_scipy_result
from ..model.numbers import exact
from ..model.settings import split_settings
from ..reference.catalogue import METHODS
from .adapters import ADAPTERS, METHOD_TIMEOUT, method_solver
from .channel import Message, serve
from .functions import array_arguments, describe_exception, load_function, signature_form, takes_parameter


class _Worker:
    def __init__(self) -> None:
        # Turns a request into a call that is ready to be timed.
        self.prepare: Callable[[Message], Callable[[], Any]] | None = None

    def handle(self, request: Message) -> Message:
        if self.prepare:
            return _run(self.prepare(request))
        try:
            return self.load(*(request[key] for key in ("spec", "form", "pickled", "path", "eps")))
        except InputError as error:
            return {"error": str(error)}

    def load(
        self, spec: str, form: str | None, pickled: str | None, path: list[str], eps: str | None
    ) -> Message:
        if not pickled and (adapter := ADAPTERS.get(spec)):
            importlib.import_module(adapter.module)
            self.prepare = lambda request: partial(adapter.call, Doubles(**request))
            return {"form": adapter.form, "version": metadata.version(adapter.package)}
        if not pickled and (solve := method_solver(spec)):
            takes_eps = "tolerance" in METHODS[split_settings(spec)[0]].settings
            solve = (eps and takes_eps and method_solver(f"{spec},tolerance={eps}")) or solve
            self.prepare = lambda request: partial(solve, from_document(request))
            return {"form": "general", "exact": True, "timeout": METHOD_TIMEOUT, "takes_eps": takes_eps}

        sys.path += [entry for entry in path if entry not in sys.path]
        function = load_function(spec, pickled)
        if takes_eps := bool(eps) and takes_parameter(function, "eps"):
            function = partial(function, eps=float(exact(eps)))
        form, names = signature_form(function, spec, form)

        def prepare(request: Message) -> Callable[[], Any]:
            if form == "general":
                arguments = {"problem": from_document(request)}
            else:
                arguments = array_arguments(Doubles(**request), form)
            if names:
                return partial(function, **{name: arguments[name] for name in names})
            return partial(function, *arguments.values())

        self.prepare = prepare
        return {
            "form": form,
            "exact": form == "general",
            "dense": form != "general",
            "parameters": names,
            "takes_eps": takes_eps,
        }


def _run(call: Callable[[], Any]) -> Message:
    start = time.perf_counter()
    try:
        result = call()
    except BaseException as error:
        return {"raised": describe_exception(error), "seconds": time.perf_counter() - start}
    seconds = time.perf_counter() - start
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            answer = _as_data(result)
        return {"answer": answer, "seconds": seconds, "warnings": [str(w.message) for w in caught]}
    except Exception as error:
        return {"unusable": str(error)[:300], "seconds": seconds}


def _as_data(result: Any) -> Message:
    fields = claimed_fields(result)
    if "objective" in fields:
        fields["objective"] = at("objective", _number, fields["objective"])
    for key in fields.keys() & {"x", "y", "ray"}:
        if isinstance(fields[key], Mapping):
            fields[key] = {str(name): at(f"{key}[{name!r}]", _number, v) for name, v in fields[key].items()}
        else:
            fields[key] = each(_number, flat(fields[key], key), key)
    if is_scipy_result(result):
        # These tell the judge which form of the problem SciPy was given.
        fields["fun"] = None
        for key in ("slack", "con"):
            fields[key] = None if result.get(key) is None else each(_number, flat(result[key], key), key)
    return fields | {"message": fields["message"][:500]}


def _number(value: Any) -> float | str:
    if isinstance(value, float):
        return float(value)
    try:
        return str(exact(value))
    except NotFiniteError:
        return float(value)


if __name__ == "__main__":
    serve(_Worker().handle)
