import type { ReadOptions } from '../dataset';
import { precisionOf } from '../precision';

/** Where a null holds the unpermuted value. */
export type Inside = 'first' | 'last' | 'somewhere';

export interface Sample {
  readonly observed: number;
  readonly values: Float64Array;
}

/** Allows for single precision, and for six printed digits. */
const TOLERANCE = 1e-5;
/** Agreement that is less likely than this is not put down to chance. */
const BY_CHANCE = 2e-3;

export const TAKEN_OUT = 'The null also holds the observed value, which was taken out.';

export const isSame = (a: number, b: number): boolean => a === b || Math.abs(a - b) <= TOLERANCE * Math.abs(a);

/** A results table is often rounded, while the null beside it is not. */
export function roundsTo(observed: number, value: number): boolean {
  const decimals = /\.(\d+)$/.exec(String(observed))?.[1].length ?? 0;
  return isSame(observed, value) || Math.abs(observed - value) <= 0.5001 * 10 ** -Math.max(2, decimals);
}

function holdsAt(samples: readonly Sample[], end: 0 | -1): boolean {
  const matches = samples.length < 4 ? isSame : roundsTo;
  if (samples.length === 0 || !samples.every(({ observed, values }) => matches(observed, values.at(end) ?? NaN)))
    return false;
  const tieShare = ({ observed, values }: Sample): number =>
    values.filter((value) => matches(observed, value)).length / values.length;
  // Values that hardly repeat come from far more relabellings than a short null's tie share suggests.
  return samples.reduce((chance, sample) => chance * tieShare(sample), 1) < BY_CHANCE || holdsSomewhere(samples);
}

/** Each null holds its observed value exactly once, among values too varied for that to be chance. */
function holdsSomewhere(samples: readonly Sample[]): boolean {
  return (
    (samples.length > 2 ||
      (samples.length > 0 && samples.every(({ observed }) => precisionOf([observed]).digits >= 6))) &&
    samples.every(
      ({ observed, values }) =>
        values.filter((value) => value === observed).length === 1 &&
        new Set(values.subarray(0, 1000)).size > 0.99 * Math.min(1000, values.length),
    )
  );
}

/** `doubtful` where only the user can tell. */
export function findInside(
  all: readonly Sample[],
  answer: ReadOptions['observedInNull'],
): Inside | 'doubtful' | undefined {
  if (answer === 'no') return undefined;
  const samples = all.filter(({ observed, values }) => Number.isFinite(observed) && values.length > 1);
  if (holdsAt(samples, 0)) return 'first';
  if (holdsAt(samples, -1)) return 'last';
  if (answer === 'yes') return 'somewhere';
  return holdsSomewhere(samples) ? 'doubtful' : undefined;
}

export function withoutObserved(values: Float64Array, observed: number, inside: Inside): Float64Array {
  if (inside !== 'somewhere') return inside === 'first' ? values.subarray(1) : values.subarray(0, -1);
  let at = values.indexOf(observed);
  if (at < 0) at = values.findIndex((value) => isSame(observed, value));
  // A two-sided test often stores only the size of its permuted values.
  if (at < 0) at = values.findIndex((value) => isSame(-observed, value));
  return at < 0 ? values : values.filter((_, index) => index !== at);
}
