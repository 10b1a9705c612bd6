"""Interior-point and cutting methods, at any precision."""
