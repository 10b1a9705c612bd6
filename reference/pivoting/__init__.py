"""Methods that move from basis to basis, in exact rationals."""
