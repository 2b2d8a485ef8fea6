import type { FitSettings } from '../../engine/settings';
import type { Dataset, DatasetInfo, InputTest } from '../../formats/dataset';
import { parseNumber } from '../../formats/decode/numbers';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import { InputError } from '../../formats/errors';
import { observedRank } from '../../formats/vocabulary/names';
import { hasStatistic } from '../../formats/vocabulary/p-names';
import { nullFor } from '../settings/test-settings';
import { tellsTestsApart } from './agreement';
import { type Probe, widthOf } from './reproduce';
import type { FileTest, RawDataOptions } from './types';

/** The tests from which the statistic is recognised. P-values tell less than nulls do, so it takes more of them. */
const PROBES = { withNull: 24, without: 48 } as const;

/** A result file with its raw data. */
export interface RawDataStudy {
  readonly fileName: string;
  readonly dataset: Dataset;
  readonly raw: RawData;
  readonly options: RawDataOptions;
  /** Under a re-fit's layer, or with −1 the file's own settings. */
  readonly settingsOf: (test: InputTest, layer: number) => FitSettings;
}

/** Visits these tests, which are in order, reading each batch once. */
export function visitTests(
  { dataset }: RawDataStudy,
  indices: readonly number[],
  visit: (test: InputTest, index: number) => void,
): void {
  const batchOf = (at: number): number => Math.floor(indices[at] / dataset.batchSize);
  const wanted = new Set(indices);
  for (let first = 0, last = 0; first < indices.length; first = ++last) {
    while (batchOf(last + 1) === batchOf(first)) last++;
    dataset.read(indices[first], indices[last] + 1, (test, index) => wanted.has(index) && visit(test, index));
  }
}

/** A table of p-values may show its statistic in a column of its own. */
export const statisticColumn = ({ hasNull, ownColumns }: DatasetInfo): string | undefined =>
  hasNull
    ? undefined
    : ownColumns.filter((name) => hasStatistic([name])).sort((a, b) => observedRank(b) - observedRank(a))[0];

function observedOf(dataset: Dataset, test: InputTest, index: number): number {
  const column = statisticColumn(dataset.info);
  if (column === undefined) return test.observed;
  const cell = dataset.ownCells(index, index + 1)[0][dataset.info.ownColumns.indexOf(column)];
  return parseNumber(cell) ?? parseNumber(cell, { decimal: 'comma', grouped: false }) ?? NaN;
}

export function toFileTest(
  { dataset, settingsOf }: RawDataStudy,
  test: InputTest,
  index: number,
  layer: number,
): FileTest {
  const { id, reported } = test;
  const [observed, settings] = [observedOf(dataset, test, index), settingsOf(test, layer)];
  return { index, id, observed, reported, settings, permuted: nullFor(test, settings).slice() };
}

const spread = <Item>(items: readonly Item[], count: number): readonly Item[] =>
  items.length <= count
    ? items
    : Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)]);

/** From all over the file, whichever tests are to be computed, so that no test's p depends on that choice. */
export function findProbes(study: RawDataStudy): Probe[] {
  const { raw, dataset, fileName } = study;
  const { hasNull } = dataset.info;
  const count = hasNull ? PROBES.withNull : PROBES.without;
  // Sparse data have many constant features, so more are read than are needed.
  const indices = spread(raw.tests, 8 * count);
  const features = raw.read(indices);
  const varies = (values: Float64Array): boolean => new Set(values.filter(Number.isFinite)).size > 1;
  const usable = features.flatMap((feature, at) =>
    typeof feature !== 'string' && varies(feature) ? [[indices[at], feature] as const] : [],
  );
  const chosen = new Map(hasNull ? spread(usable, count) : usable);
  const probes: Probe[] = [];
  visitTests(study, [...chosen.keys()], (record, index) => {
    const test = toFileTest(study, record, index, -1);
    const feature = chosen.get(index);
    const isUsable = hasNull ? Number.isFinite(test.observed) && test.permuted.some(Number.isFinite) : test.reported;
    if (feature && isUsable && !record.problem) probes.push({ test, feature, width: widthOf(test) });
  });
  // Among many hits, the few larger p-values must not be passed over.
  const telling = hasNull ? [] : probes.filter(({ test }) => test.reported && tellsTestsApart(test.reported));
  const kept = hasNull ? probes : [...new Set([...spread(probes, count / 2), ...spread(telling, count)])];
  if (kept.length > 0) return kept;
  const fault = features.find((feature) => typeof feature === 'string');
  throw new InputError(fault ?? `${raw.dataName}: each feature is constant, or its test in ${fileName} has no result.`);
}
