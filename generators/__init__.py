"""Seeded families of LPs, and the suites made of them."""
