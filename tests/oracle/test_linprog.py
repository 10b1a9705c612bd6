import inspect
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize

import lpwitness


def test_the_arguments_are_scipys():
    ours, theirs = (
        inspect.signature(f).parameters.values() for f in (lpwitness.linprog, scipy.optimize.linprog)
    )
    assert [(p.name, p.default) for p in ours] == [(p.name, p.default) for p in theirs]


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("family", ["random", "infeasible", "unbounded"])
def test_the_fields_are_scipys(family, sparse):
    for seed in range(15):
        problem = lpwitness.generate(family, shape="mixed", density=100, seed=seed).problem
        arguments = problem.to_linprog(sparse=sparse)
        ours, theirs = (
            lpwitness.linprog(**arguments),
            scipy.optimize.linprog(**arguments, options={"presolve": False}),
        )
        assert ours.keys() - theirs.keys() == {"exact", "problem"}
        assert theirs.keys() <= ours.keys()
        assert (ours.status, ours.success, ours.x is None) == (
            theirs.status,
            theirs.success,
            theirs.x is None,
        )
        assert lpwitness.verify(ours.problem, ours.exact) is None
        analysis = lpwitness.analyse(ours.problem)
        if analysis.unique and not analysis.primal_degenerate:
            for key in ("x", "fun", "slack", "con"):
                assert ours[key] == pytest.approx(theirs[key], abs=1e-7)
            for group in ("ineqlin", "eqlin", "lower", "upper"):
                for key in ("residual", "marginals"):
                    assert ours[group][key] == pytest.approx(theirs[group][key], abs=1e-7)


def test_the_exact_values_ride_along():
    result = lpwitness.linprog([-1], [[3]], [1], bounds=np.array([[0, None]], float), method="highs-ds")
    assert (result.x.tolist(), result.exact.x, result.exact.objective) == (
        [1 / 3],
        [Fraction(1, 3)],
        Fraction(-1, 3),
    )
    assert "success: True" in repr(result)


def test_what_it_cannot_do():
    assert lpwitness.linprog([-1], [[3]], [1], options={"time_limit": 0}).status == 1
    with pytest.raises(ValueError, match="integer variables"):
        lpwitness.linprog([1], integrality=[1])
