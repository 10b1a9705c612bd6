def solve(c, A, b):
    from scipy.optimize import linprog

    return linprog(c, A_eq=A, b_eq=b)
