import { formatCount, NOT_APPLICABLE, SMALLEST_P } from '../study/notation';

/** A probability from its natural log. It is 0 only when the log is −Infinity. */
export const toProbability = (logP: number): number => (logP === -Infinity ? 0 : Math.max(SMALLEST_P, Math.exp(logP)));

/** Further out, not even the exponent means anything. Exports still carry the logarithm. */
export const SMALLEST_LOG_P_SHOWN = -9999 * Math.LN10;

/** A round value comes back from its logarithm up to this much larger, which is no reason to round it up. */
const LOGARITHM_ERROR = 1e-10;

/** Writes a probability from its natural log, so that a small one never rounds to 0. */
export function formatP(logP: number, digits: number = 2, rounding: 'nearest' | 'up' | 'down' = 'nearest'): string {
  if (Number.isNaN(logP)) return NOT_APPLICABLE;
  if (logP === -Infinity) return '0';
  if (logP < SMALLEST_LOG_P_SHOWN) return '< 1e-9999';
  const log10 = logP / Math.LN10;
  let exponent = Math.floor(log10);
  const unrounded = 10 ** (log10 - exponent);
  let mantissa = Number(unrounded.toPrecision(digits));
  if (rounding === 'up' && mantissa < unrounded * (1 - LOGARITHM_ERROR))
    mantissa = Number((mantissa + 10 ** (1 - digits)).toPrecision(digits));
  if (rounding === 'down' && mantissa > unrounded * (1 + LOGARITHM_ERROR))
    mantissa = Math.floor(unrounded * 10 ** (digits - 1)) / 10 ** (digits - 1);
  if (mantissa >= 10) [mantissa, exponent] = [1, exponent + 1];
  if (exponent >= 0) return '1';
  return exponent >= -3
    ? (mantissa * 10 ** exponent).toPrecision(digits)
    : `${mantissa.toFixed(digits - 1)}e${exponent}`;
}

/** How far apart two p-values are, from the log of their ratio: `Hardly`, `About 6×` or `By 5 powers of ten`. */
export function formatSpread(logRatio: number): string {
  if (logRatio === Infinity) return 'Yes, down to p = 0';
  const factor = Number(Math.exp(logRatio).toPrecision(1));
  if (factor < 2) return 'Hardly';
  return factor < 1e4 ? `About ${formatCount(factor)}×` : `By ${Math.round(logRatio / Math.LN10)} powers of ten`;
}
