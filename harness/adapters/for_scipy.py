from typing import Any

import numpy as np
from scipy.optimize import linprog


def solve(
    c: Any, A_ub: Any, b_ub: Any, A_eq: Any, b_eq: Any, bounds: Any, method: str, **options: Any
) -> Any:
    if method.startswith("highs"):
        limits = [*c, *b_ub, *b_eq, *(bound or 0 for pair in bounds for bound in pair)]
        if max(map(abs, limits)) >= 1e20 or any(A.shape[0] and abs(A).max() >= 1e15 for A in (A_ub, A_eq)):
            return {
                "status": "unsupported",
                "message": "HiGHS takes entries below 1e15, and bounds and costs below 1e20",
            }
    elif not isinstance(A_ub, np.ndarray):
        A_ub, A_eq = A_ub.toarray(), A_eq.toarray()
    result = linprog(c, A_ub, b_ub, A_eq, b_eq, bounds, method=method, options=options)
    # For these two, SciPy's messages hedge: the problem may be infeasible as well.
    if result.status == 3 and (method == "interior-point" or "If feasible" in result.message):
        return {"status": "infeasible_or_unbounded", "message": result.message, "iterations": result.nit}
    return result
