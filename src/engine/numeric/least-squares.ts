/** The coefficients of a ridge regression on a few columns. Each row ends with its response, and `penalties` has one entry a column. */
export function leastSquares(rows: readonly (readonly number[])[], penalties: readonly number[]): number[] {
  const equations = penalties.map((penalty, i) =>
    rows[0].map((_, j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0) / rows.length + (i === j ? penalty : 0)),
  );
  // Normal equations are positive definite, so that the elimination needs no pivoting.
  for (let i = 0; i < equations.length; i++) {
    const pivot = equations[i].map((value) => value / equations[i][i]);
    equations.forEach((equation, at) => {
      equations[at] = at === i ? pivot : equation.map((value, j) => value - equation[i] * pivot[j]);
    });
  }
  return equations.map((equation) => equation[penalties.length]);
}
