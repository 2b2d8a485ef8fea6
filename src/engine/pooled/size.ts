/** How far an oriented null's values lie from the centre. Dividing by it lays nulls in any units over each other. */
export interface Size {
  /** The root mean square. */
  readonly unit: number;
  /** The sampling variance of ln(unit). */
  readonly unitVariance: number;
  /** About the centre, not about the mean. */
  readonly kurtosis: number;
}

export function sizeOf(sorted: Float64Array): Size {
  // Measured in the largest value, so that no power overflows.
  const largest = Math.max(-sorted[0], sorted[sorted.length - 1]);
  let squares = 0;
  let fourths = 0;
  for (let i = 0; i < sorted.length; i++) {
    const value = sorted[i] / largest;
    const square = value * value;
    squares += square;
    fourths += square * square;
  }
  return {
    unit: largest * Math.sqrt(squares / sorted.length),
    unitVariance: (fourths / squares ** 2 - 1 / sorted.length) / 4,
    kurtosis: (sorted.length * fourths) / squares ** 2,
  };
}
