import { deviationsOf, innerProduct, type Measured, rescaled, sumOfSquares } from './arithmetic';
import type { Term } from './statistic';
import { columnsOfTerm } from './terms';

/** R's lm drops a column of whose length the earlier ones leave less than 1e-7. */
const LEAST_COVARIATE_SHARE = 1e-14;

/** What is left of the values beside orthonormal columns. */
export function residualOf(values: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const rest = values.slice();
  // Where most is taken away, the rounding of one pass is large beside what is left.
  for (let pass = 0; pass < 2 && basis.length > 0; pass++) {
    const before = sumOfSquares(rest);
    for (const column of basis) {
      const along = innerProduct(rest, column);
      for (let at = 0; at < rest.length; at++) rest[at] -= along * column[at];
    }
    if (sumOfSquares(rest) > before / 4) break;
  }
  return rest;
}

/** A residual scaled to length 1, with its sum of squares before that, and how far rounding may have turned it. */
export interface UnitResidual {
  readonly unit: Float64Array;
  readonly squares: number;
  readonly noise: number;
}

/** Orthonormal columns, by the Gram–Schmidt process. They are centred, so the intercept is not among them. */
export class Basis {
  readonly columns: Float64Array[] = [];
  /** How far rounding may have turned them. */
  noise = 0;

  /** Nothing where the columns so far leave less than this share of the deviations' squares. */
  unitResidualOf({ values, error }: Measured, leastShare: number): UnitResidual | undefined {
    const rest = residualOf(values, this.columns);
    const [whole, squares] = [sumOfSquares(values), sumOfSquares(rest)];
    const noise = (error / Math.sqrt(values.length) + 8 * Number.EPSILON * Math.sqrt(whole)) / Math.sqrt(squares);
    if (!(squares > leastShare * whole && noise < 1)) return undefined;
    return { unit: rescaled(rest, 1 / Math.sqrt(squares)), squares, noise };
  }

  /** Adds what is new in each column, and gives that. */
  extend(columns: readonly Float64Array[], leastShare: number = LEAST_COVARIATE_SHARE): Float64Array[] {
    const start = this.columns.length;
    for (const column of columns) {
      const residual = this.unitResidualOf(deviationsOf(column), leastShare);
      if (!residual) continue;
      this.columns.push(residual.unit);
      this.noise += residual.noise;
    }
    return this.columns.slice(start);
  }
}

/** The intercept, then the terms' columns in their order, without those that the earlier ones explain. */
export const orthonormalBasis = (terms: readonly Term[], count: number): Float64Array[] => [
  new Float64Array(count).fill(1 / Math.sqrt(count)),
  ...new Basis().extend(terms.flatMap(columnsOfTerm)),
];
