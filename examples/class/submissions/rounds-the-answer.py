import numpy as np


def simplex(T, basis, cost):
    while (reduced := cost[: T.shape[1] - 1] - cost[basis] @ T[:, :-1]).min() < -1e-7:
        column = np.argmax(reduced < -1e-7)
        if not (rows := np.flatnonzero(T[:, column] > 1e-7)).size:
            return False
        pivot(T, basis, min(rows, key=lambda i: (round(T[i, -1] / T[i, column], 9), basis[i])), column)
    return True


def pivot(T, basis, row, column):
    T[row] /= T[row, column]
    T -= np.outer(T[:, column] * (np.arange(len(T)) != row), T[row])
    basis[row] = column


def solve(c, A, b):
    m, n = A.shape
    T, basis = np.c_[A, b] * np.where(b < 0, -1, 1)[:, None], np.arange(n, n + m)
    simplex(T, basis, np.r_[np.zeros(n), np.ones(m)])
    if T[basis >= n, -1].sum() > 1e-6:
        return {"status": "infeasible"}
    for row in np.flatnonzero(basis >= n):
        pivot(T, basis, row, np.argmax(abs(T[row, :n])))
    if not simplex(T, basis, c):
        return {"status": "unbounded"}
    x = np.zeros(n)
    x[basis] = T[:, -1]
    return {"status": "optimal", "x": x.round(3)}
