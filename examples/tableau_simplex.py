"""A small two-phase simplex in doubles, and the same with a classic fault, for `lpwitness validate`."""

import numpy as np

EPSILON = 1e-9


def solve(c: np.ndarray, A: np.ndarray, b: np.ndarray, clean_up: bool = True) -> dict:
    """Minimise c·x subject to Ax = b and x ≥ 0."""
    m, n = A.shape
    signs = np.where(b < 0, -1.0, 1.0)
    tableau = np.column_stack([A * signs[:, None], np.eye(m), b * signs])
    basis = list(range(n, n + m))

    def pivot(row: int, column: int) -> None:
        tableau[row] /= tableau[row, column]
        others = np.arange(m) != row
        tableau[others] -= np.outer(tableau[others, column], tableau[row])
        basis[row] = column

    def minimise(cost: np.ndarray) -> bool:
        """Bland's rule. False if the objective is unbounded."""
        while True:
            improving = np.flatnonzero(cost[:n] - cost[basis] @ tableau[:, :n] < -1e-7)
            if not improving.size:
                return True
            column = improving[0]
            rows = np.flatnonzero(tableau[:, column] > 1e-7)
            if not rows.size:
                return False
            ratios = tableau[rows, -1] / tableau[rows, column]
            pivot(min(rows[ratios <= ratios.min() + EPSILON], key=basis.__getitem__), column)

    artificial = np.r_[np.zeros(n), np.ones(m)]
    minimise(artificial)
    if artificial[basis] @ tableau[:, -1] > 1e-6:
        return {"status": "infeasible"}
    for row in range(m):
        if clean_up and basis[row] >= n:
            pivot(row, int(np.argmax(np.abs(tableau[row, :n]))))
    if not minimise(np.r_[c, np.zeros(m)]):
        return {"status": "unbounded"}
    x = np.zeros(n + m)
    x[basis] = tableau[:, -1]
    return {"status": "optimal", "x": x[:n], "objective": c @ x[:n]}


def leaves_artificials(c: np.ndarray, A: np.ndarray, b: np.ndarray) -> dict:
    """Forgets to pivot the artificial variables out of the basis after phase 1."""
    return solve(c, A, b, clean_up=False)
