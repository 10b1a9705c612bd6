from typing import Any

import cvxopt
import numpy as np
from cvxopt import solvers

from .conic import multipliers, stacked

STATUSES = {
    "optimal": "optimal",
    "primal infeasible": "infeasible",
    "dual infeasible": "infeasible_or_unbounded",
}
OPTIONS = {"show_progress", "maxiters", "abstol", "reltol", "feastol", "refinement", "kktreg"}


def solve(c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any, **options: Any) -> Any:
    if unknown := options.keys() - OPTIONS:
        raise ValueError(f"CVXOPT has no option {min(unknown)}")
    (G, h), p, matrix = stacked(A_ub, b_ub, A_eq, b_eq, bounds), len(b_eq), cvxopt.matrix
    G = G.toarray()
    # Its manual requires both ranks, and it does not always notice when they fail.
    if len(h) == p or np.linalg.matrix_rank(G) < len(c) or (p and np.linalg.matrix_rank(G[:p]) < p):
        return {
            "status": "unsupported",
            "message": "CVXOPT needs an inequality, Rank(A) = p and Rank([G; A]) = n",
        }
    equations = (matrix(G[:p]), matrix(h[:p])) if p else ()
    result: Any = solvers.lp(
        matrix(c), matrix(G[p:]), matrix(h[p:]), *equations, options={"show_progress": False} | options
    )
    answer = {"status": STATUSES.get(result["status"], "unknown"), "iterations": result["iterations"]}
    if answer["status"] in ("optimal", "infeasible"):
        answer["y"] = multipliers(np.array([*result["y"], *result["z"]]), b_ub, b_eq)
    return answer | {
        "objective": result["primal objective"],
        "x": None if result["x"] is None else list(result["x"]),
    }
