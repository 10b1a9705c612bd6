def my_solver(c, A, b):
    return "optimal"
