from typing import Any

import clarabel
import numpy as np
from scipy import sparse

from .conic import multipliers, stacked

STATUSES = {
    "Solved": "optimal",
    "PrimalInfeasible": "infeasible",
    "DualInfeasible": "infeasible_or_unbounded",
}


def solve(c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any, **options: Any) -> Any:
    library: Any = clarabel
    settings, (G, h) = library.DefaultSettings(), stacked(A_ub, b_ub, A_eq, b_eq, bounds)
    for name, value in ({"verbose": False} | options).items():
        setattr(settings, name, value)
    cones = [library.ZeroConeT(len(b_eq)), library.NonnegativeConeT(len(h) - len(b_eq))]
    result = library.DefaultSolver(sparse.csc_matrix((len(c), len(c))), c, G, h, cones, settings).solve()
    return {
        "status": STATUSES.get(str(result.status), "unknown"),
        "message": str(result.status),
        "objective": result.obj_val,
        "x": result.x,
        "y": multipliers(np.array(result.z), b_ub, b_eq),
        "iterations": result.iterations,
    }
