"""A sound two-phase simplex, and the faults that can be planted in it, one at a time."""

import numpy as np

TOL = 1e-7


class Stop(Exception):
    pass


def simplex(c, A, b, fault=None, basis=None):
    """Minimise c·x subject to Ax = b and x ≥ 0. With `basis`, there is no phase 1."""
    m, n = A.shape
    signs = np.ones(m) if fault == "keeps-negative-b" or basis else np.where(b < 0, -1.0, 1.0)
    T = np.column_stack([A * signs[:, None], np.eye(m), b * signs])
    if fault == "single-precision":
        T = T.astype(np.float32)
    if fault == "flips-b-but-not-the-row":
        T[:, :n] = A
    if fault == "integer-tableau":
        T = T.astype(int).astype(float)
    phase_one, basis, count = basis is None, basis or list(range(n, n + m)), [0]

    def pivot(row, column):
        T[row] /= T[row, column]
        others = np.arange(m) != row
        T[others] -= np.outer(T[others, column], T[row])
        if fault == "rounds-each-pivot":
            T[:] = T.round(4)
        basis[row] = column

    def minimise(cost, last):
        while True:
            count[0] += 1
            if fault == "cycles" and count[0] > 2000:
                raise Stop("unknown")
            width = (
                n + m if fault == "artificials-reenter" else n - 1 if fault == "skips-the-last-column" else n
            )
            reduced = cost[:width] - cost[basis] @ T[:, :width]
            improving = np.flatnonzero(reduced < (-0.3 if fault == "loose-optimality" else -TOL))
            if not improving.size or (fault == "stops-early" and last and count[0] > 6):
                return
            column = improving[np.argmin(reduced[improving])] if fault == "cycles" else improving[0]
            eligible = T[:, column] > (0.1 if fault == "loose-pivot-tolerance" else TOL)
            if fault == "skips-zero-rows":
                eligible &= T[:, -1] > TOL
            if fault == "takes-negative-entries":
                eligible = np.abs(T[:, column]) > TOL
            if fault == "skips-the-last-row" and m > 1:
                eligible[-1] = False
            rows = np.flatnonzero(eligible)
            if not rows.size and fault != "no-unbounded-test":
                raise Stop(
                    {"unbounded-as-infeasible": "infeasible", "unbounded-as-optimal": "optimal"}.get(
                        fault, "unbounded"
                    )
                )
            ratios = np.abs(T[rows, -1] / T[rows, column]) * (-1 if fault == "largest-ratio" else 1)
            before = cost[basis] @ T[:, -1]
            pivot(min(rows[ratios <= ratios.min() + 1e-9], key=basis.__getitem__), column)
            if (
                fault == "stops-on-a-degenerate-pivot"
                and last
                and abs(before - cost[basis] @ T[:, -1]) < 1e-9
            ) or count[0] > 5000:
                return

    status, cost = (
        "optimal",
        np.r_[-c if fault == "maximises" else c, np.full(m, 1e6 * (fault == "fixed-big-m"))],
    )
    try:
        if phase_one and fault not in ("no-phase-one", "fixed-big-m"):
            minimise(np.r_[np.zeros(n), np.ones(m)], False)
            if fault != "no-infeasibility-test" and sum(T[np.array(basis, int) >= n, -1]) > (
                0.5 if fault == "loose-feasibility" else 1e-6
            ):
                raise Stop("infeasible")
            for row in range(m):
                if basis[row] >= n and fault == "artificial-means-infeasible":
                    raise Stop("infeasible")
                if basis[row] >= n and fault != "leaves-an-artificial":
                    pivot(row, int(np.argmax(np.abs(T[row, :n]))))
        minimise(cost, True)
        if fault == "fixed-big-m" and sum(T[np.array(basis, int) >= n, -1]) > 1e-6:
            status = "infeasible"
    except Stop as stop:
        status = stop.args[0]
    if status != "optimal":
        return {"status": status}
    x = np.zeros(n + m)
    x[sorted(basis) if fault == "unsorted-basis" else basis] = T[:, -1]
    x, y = x[:n], cost[basis] @ T[:, n:-1] * (1 if fault == "forgets-row-signs-in-y" else signs)
    if fault == "rounds-x":
        x = x.round(2)
    return {
        "status": status,
        "x": x,
        "y": -y if fault == "flips-the-duals" else y,
        "objective": c @ x * (-1 if fault == "negates-the-objective" else 1),
    }


def standard(c, A, b, fault=None):
    with np.errstate(all="ignore"):
        return simplex(c, A, b, fault)


def inequality(c, A, b, fault=None):
    """From the slack basis where that is feasible, as a textbook does."""
    m, n = A.shape
    found = simplex(
        np.r_[-c, np.zeros(m)],
        np.hstack([A, np.eye(m)]),
        b,
        fault,
        list(range(n, n + m)) if (b >= 0).all() else None,
    )
    return found | (
        {"x": found["x"][:n], "y": -found["y"], "objective": -found["objective"]} if "x" in found else {}
    )


def general(problem, fault=None):
    """A front end that misreads the model, before a sound solver."""
    from lpwitness import Problem

    p = problem
    c, L, U, l, u, A = p.c, p.L, p.U, p.l, p.u, p.A
    used_rows, used_columns = {i for i, _ in A}, {j for _, j in A}
    if fault == "ignores-upper-bounds":
        u = None
    if fault == "free-means-nonnegative":
        l = [0 if (low, high) == (-np.inf, np.inf) else low for low, high in zip(l, u, strict=True)]
    if fault == "ignores-ranges":
        L = [low if low == high or high == np.inf else None for low, high in zip(L, U, strict=True)]
    if fault == "drops-empty-rows":
        L, U = ([side if i in used_rows else None for i, side in enumerate(sides)] for sides in (L, U))
    if fault == "ignores-empty-columns":
        c = [cost if j in used_columns else 0 for j, cost in enumerate(c)]
    if fault == "fixed-means-infeasible" and any(low == high for low, high in zip(l, u, strict=True)):
        return "infeasible"
    sense = "min" if fault == "ignores-the-sense" else p.sense
    conversion = Problem(
        c,
        A,
        L,
        U,
        l,
        u,
        c0=0 if fault == "loses-the-constant" else p.c0,
        sense=sense,
        row_names=p.row_names,
        column_names=p.column_names,
    ).standard_form()
    form = conversion.problem.to_linprog()
    if fault == "dependent-rows-mean-infeasible" and conversion.problem.m < sum(
        low == high for low, high in zip(L, U, strict=True)
    ):
        return "infeasible"
    return conversion.answer(standard(form["c"], form["A_eq"], form["b_eq"]))


FAULTS = {
    "standard": [
        *(
            "skips-zero-rows",
            "leaves-an-artificial",
            "flips-the-duals",
            "fixed-big-m",
            "stops-early",
            "maximises",
        ),
        *(
            "keeps-negative-b",
            "flips-b-but-not-the-row",
            "single-precision",
            "integer-tableau",
            "rounds-each-pivot",
        ),
        *(
            "artificials-reenter",
            "skips-the-last-column",
            "skips-the-last-row",
            "loose-optimality",
            "loose-feasibility",
        ),
        *(
            "loose-pivot-tolerance",
            "takes-negative-entries",
            "largest-ratio",
            "no-unbounded-test",
            "no-phase-one",
        ),
        *(
            "unbounded-as-infeasible",
            "unbounded-as-optimal",
            "stops-on-a-degenerate-pivot",
            "no-infeasibility-test",
        ),
        *(
            "artificial-means-infeasible",
            "unsorted-basis",
            "forgets-row-signs-in-y",
            "rounds-x",
            "negates-the-objective",
        ),
    ],
    "inequality": ["cycles"],
    "general": [
        *(
            "loses-the-constant",
            "ignores-upper-bounds",
            "free-means-nonnegative",
            "ignores-ranges",
            "ignores-the-sense",
        ),
        *(
            "drops-empty-rows",
            "ignores-empty-columns",
            "fixed-means-infeasible",
            "dependent-rows-mean-infeasible",
        ),
    ],
}
