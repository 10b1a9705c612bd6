"""Named settings with defaults and ranges, given in Python or as text on a command line."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from .errors import InputError
from .numbers import exact


class Setting(Protocol):
    @property
    def default(self) -> Any: ...

    def convert(self, value: Any) -> Any:
        """The value to use. Raises InputError with what the value must be."""


@dataclass(frozen=True)
class Whole:
    default: int | None
    least: int
    most: int

    def convert(self, value: Any) -> int:
        try:
            number = exact(value)
            if number.denominator == 1 and self.least <= number <= self.most:
                return int(number)
        except InputError:
            pass
        raise InputError(f"must be a whole number from {self.least} to {self.most}")


@dataclass(frozen=True)
class Choice:
    default: str
    options: tuple[str, ...]

    def convert(self, value: Any) -> str:
        word = str(value).lower().replace("_", "-")
        if word not in self.options:
            raise InputError(f"must be one of {', '.join(self.options)}")
        return word


def resolve(settings: Mapping[str, Setting], given: Mapping[str, Any], owner: str) -> dict[str, Any]:
    """Every setting's value, in the order of `settings`."""
    values = {key: setting.default for key, setting in settings.items()}
    for spelled, value in given.items():
        if (key := spelled.replace("-", "_")) not in settings:
            raise InputError(f"{owner} has no setting {spelled!r}; its settings are {', '.join(settings)}")
        try:
            values[key] = settings[key].convert(value)
        except InputError as error:
            raise InputError(f"{owner}: {spelled} {error}, not {value}") from None
    return values
