import type { Presumption, ReadOptions } from '../dataset';
import { denseSlices, type Matrix, readVector, sharedFloats } from '../decode/matrix';
import type { NullPart } from '../detect/parts';
import { previewMatrix } from '../detect/questions';
import { AmbiguityError } from '../errors';
import { isSame, roundsTo, TAKEN_OUT } from './observed-inside';
import type { PairedNull } from './paired';

function askKind(matrix: Matrix, tests: number): AmbiguityError {
  return new AmbiguityError(matrix.file, {
    option: 'sharedNull',
    prompt: `One null is shared by ${tests} tests. What does it hold?`,
    choices: [
      {
        value: 'maxima',
        label: 'Each permutation’s most extreme statistic',
        detail: 'The p-values are family-wise already',
      },
      {
        value: 'pooled',
        label: 'Permuted statistics that fit every test',
        detail: 'The p-values are adjusted as usual',
      },
    ],
    preview: previewMatrix(matrix),
  });
}

function withoutEach(values: Float64Array, observed: Float64Array): Float64Array {
  const left = new Map<number, number>();
  for (const value of observed) left.set(value, (left.get(value) ?? 0) + 1);
  return values.filter((value) => {
    const count = left.get(value) ?? 0;
    if (count > 0) left.set(value, count - 1);
    return count === 0;
  });
}

const medianOf = (values: Float64Array): number => values.toSorted()[values.length >> 1];

/** The observed values' least and largest, the one that is further from 0 first. */
function extremesOf(observed: Float64Array): [number, number] {
  const finite = observed.filter(Number.isFinite);
  const [least, most] = [
    finite.reduce((a, b) => Math.min(a, b), Infinity),
    finite.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  return most >= -least ? [most, least] : [least, most];
}

/** The unpermuted data add their most extreme statistic to a null of maxima. Gives its place, and which statistic it is. */
function findMaximum(
  values: Float64Array,
  observed: Float64Array,
  inside: NullPart['observedInNull'],
): { at: number; extreme?: number } {
  const extremes = extremesOf(observed);
  const searched = inside === 'somewhere' ? values : values.subarray(0, 1);
  for (const matches of inside ? [isSame, roundsTo] : [isSame]) {
    for (const extreme of extremes) {
      const at = searched.findIndex((value) => matches(Math.abs(extreme), Math.abs(value)));
      if (at >= 0) return { at, extreme };
    }
  }
  return { at: inside === 'first' ? 0 : -1 };
}

/** What a null of maxima shows of the direction of its tests. `held` is the observed value that was found in it. */
function directionOf(
  values: Float64Array,
  observed: Float64Array,
  { matrix, observedInNull }: NullPart,
  held?: number,
): Presumption | undefined {
  const [above, below] = [values.filter((value) => value > 0), values.filter((value) => value < 0).map(Math.abs)];
  const oneSided = (alternative: 'greater' | 'less', reason: string): Presumption => ({
    alternative,
    note: `The tests are one-sided (${alternative}), since ${reason}.`,
  });
  // Where each permutation's extreme keeps its sign, both signs are common and alike in size.
  const isMinor = (few: Float64Array, many: Float64Array): boolean =>
    few.length > 0 && few.length < 0.7 * many.length && medianOf(few) < 0.7 * medianOf(many);
  if (isMinor(below, above))
    return oneSided('greater', 'the null has negative values, which one of absolute maxima cannot');
  if (isMinor(above, below) || (above.length === 0 && (held !== undefined || observed.some((value) => value > 0))))
    return oneSided('less', 'the null holds minima');
  if (below.length > 0) return undefined;
  const [furthest] = extremesOf(observed);
  if (held !== undefined && held > 0 && furthest < -held)
    return oneSided('greater', 'the null holds the largest observed value, and not the one furthest from 0');
  const isAbsolute =
    (held !== undefined && (held < 0 || observedInNull === 'somewhere')) || /abs/i.test(matrix.columnNames?.[0] ?? '');
  const typical = medianOf(above);
  if (isAbsolute || !observed.some((value) => value < -typical)) return undefined;
  return {
    doubt: `The null in ${matrix.file} is taken to hold the maxima of absolute values, but nothing shows that it does. Set the alternative: two-sided if so, else greater.`,
  };
}

/** Many observed values against one null. */
export function pairSharedNull(part: NullPart, observed: Float64Array, options: ReadOptions): PairedNull {
  const { matrix } = part;
  const isNamedMax = matrix.columns === 1 && /max/i.test(matrix.columnNames?.[0] ?? '');
  const shared = options.sharedNull ?? part.shared ?? (isNamedMax ? 'maxima' : undefined);
  if (!shared) throw askKind(matrix, observed.length);
  const { values: all, warnings = [] } = readVector(matrix);
  const stated = part.observedInNull === 'no' ? undefined : part.observedInNull;
  const inside =
    options.observedInNull === 'yes' ? (stated ?? 'somewhere') : (options.observedInNull ?? part.observedInNull);
  const maximum = shared === 'maxima' && inside !== 'no' ? findMaximum(all, observed, inside) : undefined;
  const kept = maximum
    ? all.filter((_, at) => at !== maximum.at)
    : inside && inside !== 'no'
      ? withoutEach(all, observed)
      : all;
  const values = sharedFloats(kept.length);
  values.set(kept);
  const isPositive = shared === 'maxima' && medianOf(values.filter(Number.isFinite)) > 0;
  const lacksMaximum =
    `${matrix.file}: the null should hold the most extreme observed value, and does not. ` +
    'They are probably different statistics, such as each point’s t beside a null of cluster sums. Save the statistic that was permuted.';
  return {
    source: {
      file: matrix.file,
      slices: denseSlices({ kind: 'dense', values, length: values.length, step: 1 }),
      length: values.length,
      shared,
      observedRemoved: kept.length < all.length || part.observedInNull === 'no',
      holdsSizes: isPositive && (part.holdsMaxima ?? observed.some((value) => value < 0)),
    },
    layout: `one shared null${shared === 'maxima' ? ' of maxima' : ''}`,
    presumed: shared === 'maxima' ? directionOf(values, observed, part, maximum?.extreme) : undefined,
    notes: kept.length < all.length ? [TAKEN_OUT] : [],
    warnings: maximum?.at === -1 && stated ? [...warnings, lacksMaximum] : warnings,
  };
}
