from hypothesis import find, given
from hypothesis import strategies as st
from support import as_lists, by_enumeration, is_certificate, problems

from lpwitness import Problem, solve, strategies, variants


@given(problems(), st.integers(0, 99))
def test_a_variant_s_answer_is_a_certificate(problem, seed):
    for case in variants(problem, 3, seed=seed):
        assert is_certificate(case.problem, as_lists(case.answer))


def test_variants_differ_and_ignore_a_false_answer():
    problem = Problem([3, 2], [[3, 1], [0, 1]], U=[10, 2], sense="max")
    assert (
        len({repr((case.problem.A, case.problem.c, case.problem.l)) for case in variants(problem, 20)}) > 15
    )
    (case,) = variants(problem, 1, answer=solve(Problem([1, 1], [[3, 1], [0, 1]])))
    assert is_certificate(case.problem, as_lists(case.answer))


def test_problems_shrink_well():
    small = find(strategies.problems(), lambda p: solve(p).status == "infeasible")
    assert (small.m, small.n) == (1, 1) and by_enumeration(small)[0] == "infeasible"


@given(strategies.cases("unbounded", shape="mixed") | strategies.cases("presolve-traps"))
def test_drawn_cases_carry_a_certificate(case):
    assert is_certificate(case.problem, as_lists(case.answer))


def test_cases_shrink_well():
    small = find(strategies.cases(), lambda case: case.answer.objective < -3).problem
    assert small.m + small.n <= 4
