import math
from fractions import Fraction

import pytest
from hypothesis import given
from support import as_lists, by_enumeration, dense, dot, gauss, is_certificate, problems, thirds

from lpwitness import Problem, generate, solve
from lpwitness.model.forms import inequality_form, linprog_form, standard_form


@pytest.mark.parametrize("convert", [standard_form, inequality_form, linprog_form])
@given(problem=problems(thirds, most=4))
def test_certificates_map_back_to_certificates(convert, problem):
    conversion = convert(problem)
    assert is_certificate(problem, as_lists(conversion.answer(solve(conversion.problem))))


@given(problems(most=4))
def test_standard_form_has_independent_equations(problem):
    form = problem.standard_form().problem
    assert (form.sense, form.c0, form.L) == ("min", 0, form.U)
    assert (form.l, form.u) == ([0] * form.n, [math.inf] * form.n)
    A = dense(form)
    assert gauss([[dot(a, b) for b in A] + [0] for a in A]) is not None


@given(problems())
def test_inequality_form_has_only_upper_rows(problem):
    form = problem.inequality_form().problem
    assert (form.sense, form.L, form.l, form.u) == (
        "max",
        [-math.inf] * form.m,
        [0] * form.n,
        [math.inf] * form.n,
    )


def test_a_dependent_row_goes_and_a_contradicting_one_stays():
    A = [[1, 1], [2, 2]]
    assert Problem.from_linprog([1, 2], A_eq=A, b_eq=[1, 2]).standard_form().problem.m == 1
    form = Problem.from_linprog([1, 2], A_eq=A, b_eq=[1, 3]).standard_form().problem
    assert (form.m, solve(form).status) == (2, "infeasible")


def test_a_standard_problem_is_its_own_standard_form():
    problem = generate("feasible", density=100).problem
    assert problem.standard_form().problem == problem


@given(problems())
def test_the_dual_obeys_the_duality_theorem(problem):
    status, objective = by_enumeration(problem)
    dual = solve(problem.dual())
    assert dual.status in {"optimal": ["optimal"], "unbounded": ["infeasible"]}.get(
        status, ["unbounded", "infeasible"]
    )
    assert dual.objective == objective
    twice = solve(problem.dual().dual())
    assert (twice.status, twice.objective) == (status, objective)


def test_the_symmetric_dual_is_the_textbook_one():
    dual = Problem([3, 5], [[1, 2], [4, 1]], L=[6, 7]).dual()
    assert (dual.sense, dual.c, dense(dual), dual.U, dual.l) == (
        "max",
        [6, 7],
        [[1, 4], [2, 1]],
        [3, 5],
        [0, 0],
    )
    assert solve(dual).x == [Fraction(17, 7), Fraction(1, 7)]
