"""Solver adapters, worker processes and campaigns."""
