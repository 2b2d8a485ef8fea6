import { bestRules, type Counted, type CountingRule, isTelling, type PrintedP } from '../../engine/counting-rules';
import { countTest } from '../../engine/orient';
import type { Dataset, InputTest } from '../../formats/dataset';
import { type Precision, precisionOf, roundingError, sampleValues } from '../../formats/precision';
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
  readonly precision: Precision;
  readonly tests: readonly (PrintedP & { readonly test: InputTest })[];
  /** How many of them lie between the floor and 1. */
  readonly telling: number;
}

/** A test whose own p-value does not follow the file's convention. */
export interface Stray {
  readonly id: string;
  readonly observed: number;
  readonly p: number;
}

/** Of how many tests some settings give the file's p-value: by the count itself, or within sampling error. */
export interface SampleAgreement {
  readonly exact: number;
  readonly close: number;
  /** Those of `exact` that lie between the floor and 1. */
  readonly confirming: number;
  /** How many are reproduced if all are counted in one way, and the rules that do so. */
  readonly byOneRule: number;
  readonly rules: readonly CountingRule[];
  /** A χ² of the differences. */
  readonly misfit: number;
  /** The tests that differ too much, if the p-values are of these permutations and if they are not. */
  readonly strays: Readonly<Record<'exact' | 'close', readonly Stray[]>>;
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
    const telling = tests.filter((each) => isTelling(each, each.test.permuted.length)).length;
    return column === undefined || tests.length === 0 ? [] : [{ column, isFamilyWise, precision, tests, telling }];
  };
  return [
    ...withPValues(familyWiseP?.column, true, (_, index) => familyWiseP?.values[index]),
    ...withPValues(info.reportedColumn, false, ({ reported }) =>
      reported?.kind === 'below' ? undefined : reported?.value,
    ),
  ];
}

export function agreementOf({ tests, isFamilyWise }: ReportedSample, stack: LayerStack): SampleAgreement {
  const settingsOf = settingsLookup(stack);
  const agreement = { exact: 0, close: 0, confirming: 0, misfit: 0, notLarger: 0, isOffCentre: false };
  const strays: Record<'exact' | 'close', Stray[]> = { exact: [], close: [] };
  const counted = tests.map(({ test, p, error }): Counted => {
    const settings = settingsOf(test);
    const { permutations, doubled, offCentre, countRange } = countTest(
      test.observed,
      nullFor(test, settings),
      settings,
    );
    const range = countRange();
    const sides = doubled ? 2 : 1;
    // Tools differ in whether they add 1 and how they count ties. A doubled p is 0, or at least two steps.
    const least = Math.min(1, (sides * Math.max(range.least, Number(doubled && p > 0))) / (permutations + 1));
    const most = Math.min(1, (sides * (range.most + 1)) / permutations);
    const gap = Math.max(0, Math.max(least - p, p - most) - error);
    const middle = Math.min(0.5, Math.max(p, least));
    const variance = (middle * (1 - middle)) / permutations;
    const leeway = SAMPLING_Z * Math.sqrt(2 * sides * variance) + FORMULA_ERROR * middle;
    agreement.exact += Number(gap === 0);
    agreement.close += Number(gap <= leeway);
    // A family-wise p is never doubled, so its second step is no floor.
    agreement.confirming += Number(gap === 0 && isTelling({ p, error }, permutations, isFamilyWise ? 1 : 2));
    agreement.misfit += gap > 0 ? Math.min(gap, leeway) ** 2 / (2 * variance) : 0;
    agreement.notLarger += Number(p - most - error <= leeway);
    agreement.isOffCentre ||= offCentre;
    const stray = { id: test.id, observed: test.observed, p };
    // A tool's own tail fit departs from its count by up to a standard error or so.
    if (gap > Math.sqrt(variance) + 1 / permutations) strays.exact.push(stray);
    if (gap > leeway) strays.close.push(stray);
    return { ...range, p, error, permutations, sides, isBlurred: stack.rounding !== undefined };
  });
  const { matched, rules } = bestRules(counted);
  return { ...agreement, strays, byOneRule: matched, rules };
}
