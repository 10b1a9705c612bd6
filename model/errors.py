"""What lpwitness raises and warns about when the input, not the program, is at fault."""


class InputError(ValueError):
    """Bad input. The message names the place and the cause."""


class NotFiniteError(InputError):
    """A NaN or an infinity where only a finite number will do."""


class InputWarning(UserWarning):
    """Input that has a reading here, but that other programs may read differently."""


def listing(names: list[str], most: int = 5) -> str:
    """The first few names, for a message."""
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"
