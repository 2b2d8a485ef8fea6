import type { InputTest, ReadOptions } from '../dataset';
import { otherAxis, sliceNames } from '../decode/matrix';
import { loadTests, type NullPart } from '../detect/parts';
import { previewMatrix } from '../detect/questions';
import { AmbiguityError } from '../errors';
import { type Precision, precisionOf } from '../precision';
import { SHORTEST_UNNAMED_NULL } from '../vocabulary/names';
import { findInside, type Inside, type Sample } from './observed-inside';
import type { Paired } from './paired';
import { type NullSource, pairedReader } from './paired-reader';

const SAMPLED_TESTS = 12;
const SAMPLED_VALUES = 100_000;
const OBSERVED_FOR_PRECISION = 50;
/** Reading an observed value may mean parsing its row of permutations. */
const MOST_PARSED_VALUES = 2_000_000;
const PERMUTED_FOR_PRECISION = 40;
/** With more digits than this, nothing was rounded on purpose. */
const MOST_ROUNDED_DIGITS = 12;
const UNLIMITED = 400;
/** Longer runs of correlated values are what a swap chain or an enumeration gives. */
const LONGEST_SWEEP = 98;
const SWEEP_CORRELATION = 0.85;

/** The first few tests that have values in a null, as they lie in it. */
export function sampleNull({ tests, supplied }: Paired, source: NullSource): Sample[] {
  const reader = pairedReader(tests.records, [source], supplied);
  const most = Math.min(tests.count, SAMPLED_TESTS, Math.ceil(SAMPLED_VALUES / source.length));
  const samples: Sample[] = [];
  const keep = ({ observed, permuted }: InputTest): number => samples.push({ observed, values: permuted.slice() });
  if (!source.order) reader.read(0, most, keep);
  for (let test = 0; source.order && test < tests.count && samples.length < most; test++)
    if (source.order[test] >= 0) reader.read(test, test + 1, keep);
  return samples;
}

/** Where a null holds the unpermuted values, if it does. Asks where only the user can tell. */
export function locateObserved(
  { matrix, observedInNull }: NullPart,
  samples: readonly Sample[],
  { observedInNull: answer }: ReadOptions,
): Inside | undefined {
  if (answer !== 'no' && observedInNull && observedInNull !== 'no') return observedInNull;
  const inside = findInside(samples, answer ?? (observedInNull === 'no' ? 'no' : undefined));
  if (inside !== 'doubtful') return inside;
  throw new AmbiguityError(matrix.file, {
    option: 'observedInNull',
    prompt: 'Each null holds its observed value once. Was the unpermuted data saved with the permutations?',
    choices: [
      { value: 'yes', label: 'Yes, take it out' },
      { value: 'no', label: 'No, these are all random permutations' },
    ],
    preview: previewMatrix(matrix),
  });
}

/** Whole numbers, halves and a few short values such as 3.1 are more likely exact. */
function looksRounded(values: readonly number[], { decimals, digits }: Precision): boolean {
  if (decimals < 1 || digits > MOST_ROUNDED_DIGITS) return false;
  if (digits > 2) return decimals > 1 || values.some((value) => !Number.isInteger(2 * value));
  const areHalves = values.every((value) => Math.round(value * 10 ** decimals) % 5 === 0);
  return !areHalves && ((decimals >= 2 && decimals <= 4) || (digits === 2 && values.length >= 5));
}

/** The precision of the observed values or of the null, whichever was evidently cut shorter than the other. */
export function findRounding({ tests, supplied }: Paired, samples: readonly Sample[]): Precision | undefined {
  const isTelling = (value: number): boolean => Number.isFinite(value) && value !== 0;
  const first = Math.min(
    tests.count,
    OBSERVED_FOR_PRECISION,
    Math.max(1, MOST_PARSED_VALUES / (samples.at(0)?.values.length ?? 1)),
  );
  const observed = supplied?.values ?? loadTests({ ...tests, count: Math.floor(first) }).values;
  const permuted = samples.flatMap(({ values }) => [...values.subarray(0, PERMUTED_FOR_PRECISION)]);
  const sides = [
    [...observed.subarray(0, OBSERVED_FOR_PRECISION), ...samples.map((sample) => sample.observed)],
    permuted,
  ]
    .map((values) => [...new Set(values.filter(isTelling))])
    .map((values) => ({ values, ...precisionOf(values) }));
  const [coarse, fine] = sides.sort((a, b) => a.digits - b.digits);
  if (coarse.digits === fine.digits || !looksRounded(coarse.values, coarse)) return undefined;
  const { values, decimals, digits } = coarse;
  // Values outside the sample may be larger or smaller, so only the limit that the printing set is kept.
  const hasFixedDecimals =
    values.filter((value) => precisionOf([value]).decimals === decimals).length >= 0.7 * values.length;
  return hasFixedDecimals ? { decimals, digits: UNLIMITED } : { decimals: UNLIMITED, digits };
}

/** Whether each value follows from the one before, without the values being merely sorted. */
function drifts({ values }: Sample): boolean {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const spread = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const steps = values.subarray(1).map((value, at) => value - values[at]);
  const isSorted = steps.every((step) => step >= 0) || steps.every((step) => step <= 0);
  return !isSorted && steps.reduce((sum, step) => sum + step ** 2, 0) < 2 * (1 - SWEEP_CORRELATION) * spread;
}

/** Permutations are numbered one by one, while the values of a setting go as 5, 10, 15 or 0.1, 0.2, 0.3. */
function countsInSteps(names: readonly string[] | undefined): boolean {
  const numbers = names?.slice(1, 6).map((name) => Number(/^[a-z]?(\d[\d.]*)$/i.exec(name)?.[1])) ?? [];
  return (
    numbers.length === 5 &&
    numbers.slice(1).every((number, at) => number > numbers[at] && Math.abs(number - numbers[at] - 1) > 1e-9)
  );
}

/** Permutations are independent of each other, while a time course or a sweep over a setting is smooth. */
export function doubtsAboutSweep(
  { matrix }: NullPart,
  { axis, length, inside, suppliesObserved }: NullSource,
  samples: readonly Sample[],
): string[] {
  const names = axis && sliceNames(matrix, otherAxis(axis));
  const mayBeEnumerated = inside && !suppliesObserved;
  const isSmooth =
    !mayBeEnumerated &&
    length <= LONGEST_SWEEP &&
    length > SHORTEST_UNNAMED_NULL / 2 &&
    samples.filter(drifts).length > samples.length / 2;
  if (!isSmooth && !countsInSteps(names)) return [];
  const sign = isSmooth
    ? 'change smoothly from one to the next'
    : `are named ${names?.slice(0, 3).join(', ')} and so on`;
  return [
    `${matrix.file}: the values taken for permutations ${sign}, as those of a setting or a time course would. Check that they are a null.`,
  ];
}
