const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The least-squares polynomial through evenly spaced values, by projection on an orthogonal basis. */
export function smooth(values: readonly number[], degree: number): number[] {
  const basis: number[][] = [];
  const project = (vector: readonly number[]): number[] => {
    const weights = basis.map((axis) => dot(vector, axis) / dot(axis, axis));
    return vector.map((_, i) =>
      dot(
        weights,
        basis.map((axis) => axis[i]),
      ),
    );
  };
  for (let power = 0; power <= degree; power++) {
    const monomial = values.map((_, i) => (i / values.length) ** power);
    const known = project(monomial);
    basis.push(monomial.map((value, i) => value - known[i]));
  }
  return project(values);
}
