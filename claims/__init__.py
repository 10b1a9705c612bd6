"""Theorems and iteration bounds as experiments, and audits of traces."""
