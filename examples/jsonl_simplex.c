/* A two-phase simplex that speaks lpwitness's JSON Lines protocol, in standard form.
 *
 *   cc -O2 -o jsonl_simplex jsonl_simplex.c
 *   lpwitness validate --solver cmd:./jsonl_simplex --form standard
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int m, n, *basis;
static double *tableau;
#define T(i, j) tableau[(i) * (n + 1) + (j)]

/* The first `count` numbers after a key. Nested lists come out row by row. */
static double *numbers(char *line, const char *key, int count) {
    double *values = calloc(count + 1, sizeof *values);
    char *at = strstr(line, key) + strlen(key);
    for (int k = 0; k < count; k++) values[k] = strtod(at + strcspn(at, "-0123456789"), &at);
    return values;
}

static double size(double value) { return value < 0 ? -value : value; }

static void pivot(int row, int column) {
    double entry = T(row, column);
    for (int j = 0; j <= n; j++) T(row, j) /= entry;
    for (int i = 0; i < m; i++) {
        double factor = T(i, column);
        for (int j = 0; j <= n && i != row; j++) T(i, j) -= factor * T(row, j);
    }
    basis[row] = column;
}

/* Bland's rule. Variables from n on are artificial; with no costs, their sum is minimised. 0 if unbounded. */
static int minimise(const double *c) {
    for (;;) {
        int column = -1, row = -1;
        for (int j = 0; j < n && column < 0; j++) {
            double reduced = c ? c[j] : 0;
            for (int i = 0; i < m; i++) reduced -= (c ? c[basis[i]] : basis[i] >= n) * T(i, j);
            if (reduced < -1e-7) column = j;
        }
        if (column < 0) return 1;
        for (int i = 0; i < m; i++) {
            if (T(i, column) <= 1e-7) continue;
            double lead = row < 0 ? -1 : T(i, n) / T(i, column) - T(row, n) / T(row, column);
            if (lead < -1e-9 || (lead < 1e-9 && basis[i] < basis[row])) row = i;
        }
        if (row < 0) return 0;
        pivot(row, column);
    }
}

static void answer(const double *c) {
    minimise(NULL);
    for (int i = 0; i < m; i++) {
        if (basis[i] < n) continue;
        if (T(i, n) > 1e-6) { puts("{\"status\": \"infeasible\"}"); return; }
        int best = 0;
        for (int j = 0; j < n; j++) if (size(T(i, j)) > size(T(i, best))) best = j;
        pivot(i, best);
    }
    if (!minimise(c)) { puts("{\"status\": \"unbounded\"}"); return; }
    printf("{\"status\": \"optimal\", \"x\": [");
    for (int j = 0; j < n; j++) {
        double x = 0;
        for (int i = 0; i < m; i++) if (basis[i] == j) x = T(i, n);
        printf("%s%.17g", j ? ", " : "", x);
    }
    puts("]}");
}

int main(void) {
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) > 0) {
        double *rows = numbers(line, "\"m\":", 1), *columns = numbers(line, "\"n\":", 1);
        m = (int)*rows, n = (int)*columns;
        double *c = numbers(line, "\"c\":", n), *A = numbers(line, "\"A\":", m * n), *b = numbers(line, "\"b\":", m);
        tableau = calloc((m + 1) * (n + 1), sizeof *tableau), basis = calloc(m + 1, sizeof *basis);
        for (int i = 0; i < m; i++) {
            for (int j = 0; j <= n; j++) T(i, j) = (b[i] < 0 ? -1 : 1) * (j < n ? A[i * n + j] : b[i]);
            basis[i] = n + i;
        }
        answer(c);
        fflush(stdout); /* lpwitness waits for the line. */
        free(rows), free(columns), free(c), free(A), free(b), free(tableau), free(basis);
    }
    free(line);
    return 0;
}
