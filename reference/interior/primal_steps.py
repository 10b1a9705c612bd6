"""The steps of the primal interior methods. Each scales x to e by D = diag(x), and projects.

A step also gives a dual estimate y, from the same least-squares problem as its projection.
"""

from dataclasses import dataclass
from typing import Any

from .arithmetic import Array, Number, largest, sqrt
from .standard import Standard


@dataclass(frozen=True)
class Move:
    y: Array
    x: Array | None  # None if the direction never meets the boundary, or is 0.
    facts: dict[str, Any]  # For the trace.


class Projection:
    """P = I − DAᵀ(AD²Aᵀ)⁻¹AD, onto the null space of AD."""

    def __init__(self, lp: Standard, x: Array) -> None:
        self.A, self.x, self.solve = lp.A, x, lp.A.normal(x * x)

    def split(self, v: Array) -> tuple[Array, Array]:
        """Pv and w, with v = Pv + DAᵀw. The second pass removes what rounding left in the first."""
        w = self.solve(self.A @ (self.x * v))
        p = v - self.x * self.A.transposed(w)
        more = self.solve(self.A @ (self.x * p))
        return p - self.x * self.A.transposed(more), w + more

    def matrix(self, e: Array) -> list[Array]:
        return [self.split(e * [int(k == j) for k in range(len(e))])[0] for j in range(len(e))]


def affine_scaling_step(lp: Standard, x: Array, fraction: Number) -> Move:
    """Go that fraction of the way to the boundary, along the projected improving cost c_p."""
    c_p, w = Projection(lp, x).split(-x * lp.c)
    if min(c_p) >= 0:
        return Move(-w, None, {"c_p": c_p})
    alpha = fraction / -min(c_p)
    return Move(-w, x * (1 + alpha * c_p), {"c_p": c_p, "step": alpha})


def dikin_step(lp: Standard, x: Array, radius: Number) -> Move:
    """The best point of the ellipsoid ‖D⁻¹(x' − x)‖ ≤ radius."""
    c_p, w = Projection(lp, x).split(-x * lp.c)
    if min(c_p) >= 0:
        return Move(-w, None, {"c_p": c_p})
    alpha = radius / sqrt(c_p @ c_p)
    return Move(-w, x * (1 + alpha * c_p), {"c_p": c_p, "step": alpha})


class BarrierStep:
    """Newton's method on c·x − μ Σ ln x_j. Once x is close to that minimum, μ shrinks."""

    def __init__(self, mu: Number | None, shrink: Number) -> None:
        self.mu, self.shrink = mu, shrink

    def __call__(self, lp: Standard, x: Array) -> Move:
        project = Projection(lp, x)
        (descent, y_c), (centring, y_e) = project.split(x * lp.c), project.split(lp.e)
        mu = self.mu or 1 + largest(descent)
        v = centring - descent / mu
        y = y_c - mu * y_e
        if 4 * (v @ v) <= 1:
            mu *= self.shrink
            v = centring - descent / mu
        # The damped step lowers the barrier function, and cannot reach the boundary.
        alpha = lp.arithmetic.number(1) / (1 if 4 * (v @ v) <= 1 else 1 + largest(v))
        self.mu = mu
        return Move(y, x * (1 + alpha * v), {"mu": mu, "c_p": v, "step": alpha})


class KarmarkarStep:
    """For min c·x, Ax = 0, eᵀx = 1, x ≥ 0. `lp` has the rows Ax = 0 alone.

    Karmarkar's optimum is 0. Here z stands in for it: the best lower bound so far (Todd and Burrell).
    """

    def __init__(self, fraction: Number, z: Number | None) -> None:
        self.fraction, self.z = fraction, z

    def __call__(self, lp: Standard, x: Array) -> Move:
        n, project = lp.n, Projection(lp, x)
        (p_c, y_c), (p_x, y_x) = project.split(x * lp.c), project.split(x)
        # Entry j of p_c − z·p_x is x_j times a reduced cost. If all are at least 0, z is a lower bound.
        if self.z is None:
            self.z = min(lp.c - lp.A.transposed(y_c))
        if min(p_c - self.z * p_x) > 0:
            self.z = min(a / b for a, b in zip(p_c, p_x, strict=True) if b > 0)
        p = p_c - self.z * p_x
        c_p = sum(p) / n - p
        y, facts = y_c - self.z * y_x, {"bound": self.z, "c_p": c_p}
        if not largest(c_p):
            return Move(y, None, facts)
        alpha = self.fraction / sqrt(n * (n - 1) * (c_p @ c_p))
        scaled = lp.e / n + alpha * c_p
        return Move(y, x * scaled / (x @ scaled), facts | {"step": alpha})
