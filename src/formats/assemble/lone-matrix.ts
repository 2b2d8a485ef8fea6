import type { ReadOptions } from '../dataset';
import {
  type Axis,
  cutMatrix,
  type Matrix,
  otherAxis,
  sliceCount,
  sliceLength,
  sliceNames,
  type Slices,
} from '../decode/matrix';
import { listedTests, type NullPart } from '../detect/parts';
import { askLayout, previewMatrix } from '../detect/questions';
import { AmbiguityError, CompanionNeededError } from '../errors';
import { kindOfNames, observedRank, SHORTEST_UNNAMED_NULL } from '../vocabulary/names';
import { axisByNames, axisByShape, isRound, LAYOUT_NAMES } from './matrix-axis';
import type { Paired } from './paired';

const MOST_SAMPLED_SLICES = 200;

interface Chances {
  readonly first: number;
  readonly last: number;
}

const firstStandsOut = ({ first, last }: Chances): boolean => first < 0.005 * Math.min(1, last);

/** For each end, roughly the chance that it is the most extreme value of so many slices by luck. */
function chanceOfStandingOut(slices: Slices, count: number, length: number): Chances {
  const sampled = Math.min(count, slices.batchSize, MOST_SAMPLED_SLICES);
  const chance = { first: 1, last: 1 };
  const hits = { first: 0, last: 0 };
  slices.read(0, sampled, (slice) => {
    const values = slice.filter(Number.isFinite);
    const inner = values.subarray(1, -1);
    const isSorted =
      inner.every((value, i) => i === 0 || value >= inner[i - 1]) ||
      inner.every((value, i) => i === 0 || value <= inner[i - 1]);
    if (isSorted) return;
    const mean = inner.reduce((sum, value) => sum + value, 0) / inner.length;
    const farthest = inner.reduce((most, value) => Math.max(most, Math.abs(value - mean)), 0);
    for (const [end, value] of [
      ['first', slice[0]],
      ['last', slice[slice.length - 1]],
    ] as const) {
      if (Math.abs(value - mean) > farthest) chance[end] *= sampled / length / ++hits[end];
    }
  });
  return chance;
}

/** The axis whose slices are one longer than a round number and start with values that stand out, where the other's are not that long. */
function axisByValues(matrix: Matrix): Axis | undefined {
  const axes = (['columns', 'rows'] as const).filter((axis) => isRound(sliceLength(matrix, axis) - 1));
  if (axes.length !== 1) return undefined;
  const [axis] = axes;
  return firstStandsOut(
    chanceOfStandingOut(cutMatrix(matrix, axis), sliceCount(matrix, axis), sliceLength(matrix, axis)),
  )
    ? axis
    : undefined;
}

export const needsNull = (file: string): CompanionNeededError =>
  new CompanionNeededError(`${file} holds observed values but no permuted statistics.`, 'null');

const needsObserved = (file: string): CompanionNeededError =>
  new CompanionNeededError(`${file} holds permuted statistics but no observed values.`, 'observed');

function findObservedEnd(matrix: Matrix, axis: Axis, slices: Slices, isAxisGuessed: boolean): 'first' | 'last' {
  const [count, length, labels] = [
    sliceCount(matrix, axis),
    sliceLength(matrix, axis),
    sliceNames(matrix, otherAxis(axis)),
  ];
  if (observedRank(labels?.[0] ?? '') > 1) return 'first';
  if (observedRank(labels?.at(-1) ?? '') > 1) return 'last';
  if (labels && kindOfNames(labels) === 'null' && /[1-9]/.test(labels[0])) throw needsObserved(matrix.file);
  const chance = chanceOfStandingOut(slices, count, length);
  // One value more than a round number is itself a sign that the observed one is there.
  const isOneMore = isRound(length - 1);
  if (firstStandsOut(chance)) return 'first';
  if (chance.last > 0.05 && isOneMore && (count > 1 || chance.first < 0.05)) return 'first';
  if (chance.last > 0.05 && !isOneMore && (count === 1 || labels?.[0] === '1')) throw needsObserved(matrix.file);
  // The shape was only a hint, and nothing in the values bears it out.
  if (isAxisGuessed && count >= SHORTEST_UNNAMED_NULL) throw askLayout(matrix);
  const line = axis === 'rows' ? 'column' : 'row';
  throw new AmbiguityError(matrix.file, {
    option: 'observedAt',
    prompt: `If ${LAYOUT_NAMES[axis]}, which ${line} holds the observed values? `,
    choices: [
      { value: 'first', label: `The first ${line}` },
      { value: 'last', label: `The last ${line}` },
    ],
    preview: previewMatrix(matrix),
    otherwise: 'observed',
  });
}

/** A matrix whose first or last row or column holds the observed values. */
export function pairLoneMatrix(part: NullPart, options: ReadOptions): Paired {
  const { matrix } = part;
  const chosen = options.layout === 'long' ? undefined : options.layout;
  const known = matrix.testsIn ?? chosen ?? axisByNames(matrix);
  const axis = known ?? axisByShape(matrix) ?? axisByValues(matrix);
  if (!axis) throw Math.min(matrix.rows, matrix.columns) === 1 ? needsNull(matrix.file) : askLayout(matrix);
  if (part.observedInNull === 'no' || part.shared) throw needsObserved(matrix.file);
  const slices = cutMatrix(matrix, axis);
  const stated = part.observedInNull === 'first' ? 'first' : options.observedAt;
  const inside = stated ?? findObservedEnd(matrix, axis, slices, !known);
  const where = `the ${inside} ${axis === 'rows' ? 'column' : 'row'}`;
  const columns = {
    values: new Float64Array(sliceCount(matrix, axis)),
    names: sliceNames(matrix, axis),
    details: matrix.spans?.(axis).map((span) => ({ span })),
  };
  return {
    tests: { ...listedTests(matrix.file, columns), ...matrix.locator?.(axis) },
    sources: [{ file: matrix.file, slices, axis, length: sliceLength(matrix, axis), inside, suppliesObserved: true }],
    layout: `${LAYOUT_NAMES[axis]}, observed values in ${where}`,
    notes: stated ? [] : [`The observed values were taken from ${where}.`],
    warnings: [],
  };
}
