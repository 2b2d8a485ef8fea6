import type { Dataset, ReadOptions } from '../dataset';
import { AmbiguityError, InputError } from '../errors';
import { previewOf } from './ask';
import { assemble, cutMatrix } from './assemble';
import { denseLanes, sharedFloats } from './dense-matrix';
import type { Halves, Lanes, Matrix, Observed } from './halves';
import { isSame, TAKEN_OUT, withoutObserved } from './observed-inside';

/** All the numbers of a matrix with one row or one column. */
export function readVector(matrix: Matrix): { values: Float64Array; warnings: Lanes['warnings'] } {
  const lanes = cutMatrix(matrix, matrix.columns === 1 ? 'columns' : 'rows');
  let values = new Float64Array(0);
  lanes.read(0, 1, (lane, _, problem) => {
    if (problem) throw new InputError(problem.message);
    values = lane.slice();
  });
  return { values, warnings: lanes.warnings };
}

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
    preview: previewOf(matrix),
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

/** The unpermuted data add their most extreme statistic to a null of maxima. */
function withoutMaximum(values: Float64Array, observed: Float64Array, inside: Halves['observedInNull']): Float64Array {
  if (inside === 'first') return values.subarray(1);
  const finite = observed.filter(Number.isFinite);
  const [least, most] = [
    finite.reduce((a, b) => Math.min(a, b), Infinity),
    finite.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  const extremes = most >= -least ? [most, least] : [least, most];
  if (inside === undefined)
    return extremes.some((extreme) => isSame(Math.abs(extreme), Math.abs(values[0]))) ? values.subarray(1) : values;
  return (
    extremes
      .map((extreme) => withoutObserved(values, extreme, 'somewhere'))
      .find((rest) => rest.length < values.length) ?? values
  );
}

/** Many observed values against one null. */
export function readSharedNull(
  halves: Halves,
  observed: Observed,
  matrix: Matrix,
  options: ReadOptions,
  layout: string,
): Dataset {
  const isNamedMax = matrix.columns === 1 && /max/i.test(matrix.columnNames?.[0] ?? '');
  const kind = options.sharedNull ?? halves.sharedNull ?? (isNamedMax ? 'maxima' : undefined);
  if (!kind) throw askKind(matrix, observed.values.length);
  const { values: all, warnings } = readVector(matrix);
  const stated = halves.observedInNull === 'no' ? undefined : halves.observedInNull;
  const inside =
    options.observedInNull === 'yes' ? (stated ?? 'somewhere') : (options.observedInNull ?? halves.observedInNull);
  let kept = all;
  if (inside !== 'no' && kind === 'maxima') kept = withoutMaximum(all, observed.values, inside);
  else if (inside !== 'no' && inside) kept = withoutEach(all, observed.values);
  const values = sharedFloats(kept.length);
  values.set(kept);
  const observedRemoved = kept.length < all.length || halves.observedInNull === 'no';
  const nullMethod =
    kind === 'maxima'
      ? "All tests were compared with one null, made of each permutation's most extreme statistic."
      : 'All tests were compared with one pooled null, and B counts its values.';
  return assemble(
    { ...halves, info: { ...halves.info, nullMethod } },
    {
      count: observed.values.length,
      pairing: {
        values: observed.values,
        names: observed.names,
        details: observed.details,
        shared: true,
        observedRemoved,
        nullFile: matrix.file,
      },
      lanes: denseLanes({ kind: 'dense', values, length: values.length, step: 1 }),
      own: observed,
      layout: `one shared null${kind === 'maxima' ? ' of maxima' : ''}${layout}`,
      familyWise: kind === 'maxima',
      notes: kept.length < all.length ? [TAKEN_OUT] : [],
      warnings,
    },
  );
}
