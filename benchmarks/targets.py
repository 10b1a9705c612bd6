"""Figures against their targets, and tables."""

from typing import NamedTuple

from lpwitness.cli.common import print_columns


class Target(NamedTuple):
    work: str
    figure: str
    wanted: str
    met: bool


def at_most(work: str, figure: float, most: float) -> Target:
    return Target(work, f"{figure:.3g}", f"at most {most:g}", figure <= most)


def at_least(work: str, figure: float, least: float) -> Target:
    return Target(work, f"{figure:.3g}", f"at least {least:g}", figure >= least)


def show(title: str, table: list[list[str]]) -> None:
    print(f"\n## {title}\n")
    print_columns(table)
