"""Hypothesis strategies for LPs. This module needs Hypothesis, so `lpwitness` does not import it."""

from .generators.strategies import cases, problems

__all__ = ["cases", "problems"]
