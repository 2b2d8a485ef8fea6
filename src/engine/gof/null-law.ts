import table from './table.json';

/** Simulated quantiles of a statistic: a row for each of evenly spaced parameter values, a column for each p-value. */
export interface NullLaw {
  readonly first: number;
  readonly spacing: number;
  readonly quantiles: readonly (readonly number[])[];
}

/** Made by `npm run gof-table`. The GPD laws go by the shape, and the Gamma law by 1/√shape. */
export const NULL_LAWS: Readonly<Record<'andersonDarling' | 'cramerVonMises' | 'gammaCramerVonMises', NullLaw>> =
  table.laws;

const LOG_P = table.pValues.map(Math.log);

/** ln p, linear between the quantiles and past the last. A parameter outside the table gets the nearest row. */
export function nullLogP({ first, spacing, quantiles }: NullLaw, parameter: number, statistic: number): number {
  const place = Math.min(quantiles.length - 1, Math.max(0, (parameter - first) / spacing));
  const row = Math.min(quantiles.length - 2, Math.floor(place));
  const below = quantiles[row];
  const above = quantiles[row + 1];
  let lastQuantile = 0;
  let lastLogP = 0;
  for (let column = 0; ; column++) {
    const quantile = below[column] + (place - row) * (above[column] - below[column]);
    if (statistic <= quantile || column === LOG_P.length - 1) {
      return lastLogP + ((LOG_P[column] - lastLogP) * (statistic - lastQuantile)) / (quantile - lastQuantile);
    }
    lastQuantile = quantile;
    lastLogP = LOG_P[column];
  }
}
