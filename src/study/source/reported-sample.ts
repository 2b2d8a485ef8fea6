import { countTest } from '../../engine/orient';
import type { Dataset, InputTest } from '../../formats/dataset';
import { precisionOf, roundingError, sampleValues } from '../../formats/precision';
import { type LayerStack, nullFor, settingsLookup } from '../settings/test-settings';

/** A sorted table has all its small p-values at one end, so tests are taken from several places. */
const PLACES = 4;
const MOST_TESTS = 120;
const MOST_VALUES = 400_000;
/** `0`, `1` and `0.5` do not show how many digits they were given. */
const FEWEST_DECIMALS = 2;
/** Standard errors by which the p of other permutations may differ, and the share by which a formula's may. */
const SAMPLING_Z = 3.5;
const FORMULA_ERROR = 0.15;

/** Some tests with the p-values that the file or its tool gives for them. */
export interface ReportedSample {
  readonly column: string;
  /** They were saved apart from any p-values of single tests. */
  readonly isFamilyWise: boolean;
  readonly tests: readonly { readonly test: InputTest; readonly p: number; readonly error: number }[];
}

/** Of how many tests some settings give the file's p-value: by the count itself, or within sampling error. */
export interface ConventionFit {
  readonly exact: number;
  readonly close: number;
  /** Tests whose own p is no larger than ours, as an uncorrected one beside a null of maxima is. */
  readonly notLarger: number;
  readonly isOffCentre: boolean;
}

function sampleTests(dataset: Dataset): Map<number, InputTest> {
  const sample = new Map<number, InputTest>();
  const keep = (test: InputTest, index: number): void => {
    if (!test.problem && test.permuted.length > 0 && !Number.isNaN(test.observed))
      sample.set(index, { ...test, permuted: test.permuted.slice() });
  };
  dataset.read(0, 1, keep);
  const perPlace = Math.ceil(Math.min(MOST_TESTS, MOST_VALUES / (sample.get(0)?.permuted.length ?? 1)) / PLACES);
  for (let place = 0; place < PLACES; place++) {
    const from = Math.max(0, Math.round((place * (dataset.count - perPlace)) / (PLACES - 1)));
    if (place === 0 || from > 0) dataset.read(from, Math.min(dataset.count, from + perPlace), keep);
  }
  return sample;
}

/** The file's own p-values for a sample of its tests, the family-wise ones first. */
export function sampleReportedP(dataset: Dataset): ReportedSample[] {
  const { info, familyWiseP } = dataset;
  if (!info.hasNull || (!familyWiseP && info.reportedColumn === undefined)) return [];
  const sample = [...sampleTests(dataset.original ?? dataset)];
  const withPValues = (
    column: string | undefined,
    isFamilyWise: boolean,
    pOf: (test: InputTest, index: number) => number | undefined,
  ): ReportedSample[] => {
    const given = sample
      .map(([index, test]) => ({ test, p: pOf(test, index) ?? NaN }))
      .filter(({ p }) => p >= 0 && p <= 1);
    const { decimals, digits } = precisionOf(sampleValues(Float64Array.from(given, ({ p }) => p)));
    const precision = { decimals: Math.max(decimals, FEWEST_DECIMALS), digits: Math.max(digits, FEWEST_DECIMALS) };
    const tests = given.map(({ test, p }) => ({ test, p, error: roundingError(p, precision) }));
    return column === undefined || tests.length === 0 ? [] : [{ column, isFamilyWise, tests }];
  };
  return [
    ...withPValues(familyWiseP?.column, true, (_, index) => familyWiseP?.values[index]),
    ...withPValues(info.reportedColumn, false, ({ reported }) =>
      reported?.kind === 'below' ? undefined : reported?.value,
    ),
  ];
}

export function agreementOf({ tests }: ReportedSample, stack: LayerStack): ConventionFit {
  const settingsOf = settingsLookup(stack);
  const agreement = { exact: 0, close: 0, notLarger: 0, isOffCentre: false };
  for (const { test, p, error } of tests) {
    const settings = settingsOf(test);
    const { exceeding, ties, permutations, doubled, offCentre } = countTest(
      test.observed,
      nullFor(test, settings),
      settings,
    );
    const sides = doubled ? 2 : 1;
    // Tools differ in whether they add 1 and how they count ties. A doubled p is 0, or at least two steps.
    const least = Math.min(1, (sides * Math.max(exceeding - ties, Number(doubled && p > 0))) / (permutations + 1));
    const most = Math.min(1, (sides * (exceeding + 1)) / permutations);
    const gap = Math.max(least - p, p - most) - error;
    const middle = Math.min(0.5, Math.max(p, least));
    const leeway = SAMPLING_Z * Math.sqrt((2 * sides * middle * (1 - middle)) / permutations) + FORMULA_ERROR * middle;
    agreement.exact += Number(gap <= 0);
    agreement.close += Number(gap <= leeway);
    agreement.notLarger += Number(p - most - error <= leeway);
    agreement.isOffCentre ||= offCentre;
  }
  return agreement;
}
