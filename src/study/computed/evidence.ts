import type { FitSettings } from '../../engine/settings';
import type { Dataset, DatasetInfo, InputTest } from '../../formats/dataset';
import { parseNumber } from '../../formats/decode/numbers';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import type { Feature } from '../../formats/detect/raw-data/read-features';
import { normalizeName, observedRank } from '../../formats/vocabulary/names';
import { hasStatistic } from '../../formats/vocabulary/p-names';
import { nullFor } from '../settings/test-settings';
import { tellsTestsApart } from './agreement';
import { widthOf } from './reproduce';
import type { FileTest, NamedTest, Probe, RawDataOptions } from './types';

/** The tests from which the statistic is recognised. P-values tell less than nulls do, so it takes more of them. */
const PROBES = { withNull: 24, without: 48 } as const;

/** No table of distance tests is longer. */
const MOST_DISTANCE_TESTS = 2000;
/** Letters that stand for a statistic in a table that the raw data are to reproduce, though too little to take a file up by. */
const STATISTIC_SYMBOL =
  /^(?:pseudo|partial|moderated|mod|welch|mantel|anosim|morans?|spearman|pearson|wilcox(?:on)?|kw)?(?:[tzfwuvhri]|rho|cor|chi(?:2|sq|squared?))(?:model|val|value|stat|statistic|score)?$/;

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

function rankAsStatistic(name: string): number {
  const key = normalizeName(name);
  if (hasStatistic([name])) return 2 + observedRank(name);
  return STATISTIC_SYMBOL.test(key) ? 2 : Number(/^r(?:2|sq|squared)$/.test(key));
}

/** A table of p-values may show its statistic in a column of its own. */
export const statisticColumn = ({ hasNull, ownColumns, reportedColumn }: DatasetInfo): string | undefined =>
  hasNull
    ? undefined
    : ownColumns
        .filter((name) => name !== reportedColumn && rankAsStatistic(name) > 0)
        .sort((a, b) => rankAsStatistic(b) - rankAsStatistic(a))[0];

const statisticPlaces = new WeakMap<Dataset, number>();

function observedOf(dataset: Dataset, test: InputTest, index: number): number {
  const { info } = dataset;
  const place = statisticPlaces.get(dataset) ?? info.ownColumns.findIndex((name) => name === statisticColumn(info));
  statisticPlaces.set(dataset, place);
  if (place < 0) return test.observed;
  const cell = dataset.ownCells(index, index + 1)[0][place];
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

export function probesAt(study: RawDataStudy, features: ReadonlyMap<number, Feature>): Probe[] {
  const { hasNull } = study.dataset.info;
  const probes: Probe[] = [];
  visitTests(
    study,
    [...features.keys()].sort((a, b) => a - b),
    (record, index) => {
      const test = toFileTest(study, record, index, -1);
      const isUsable = hasNull
        ? Number.isFinite(test.observed) && test.permuted.some(Number.isFinite)
        : test.reported && !Number.isNaN(test.reported.value);
      if (isUsable && !record.problem) probes.push({ test, feature: features.get(index) ?? '', width: widthOf(test) });
    },
  );
  return probes;
}

/** Tests of features, from all over the file whichever are to be computed, so that no test's p depends on that choice. */
export function featureProbes(study: RawDataStudy, wanted?: number): Probe[] {
  const { raw, dataset } = study;
  const { hasNull } = dataset.info;
  const count = wanted ?? (hasNull ? PROBES.withNull : PROBES.without);
  // Sparse data have many constant features, so more are read than are needed.
  const indices = spread(raw.tests, 8 * count);
  const varies = (values: Float64Array): boolean => new Set(values.filter(Number.isFinite)).size > 1;
  const usable = raw
    .read(indices)
    .flatMap((feature, at) =>
      typeof feature !== 'string' && varies(feature) ? [[indices[at], feature] as const] : [],
    );
  const probes = probesAt(study, new Map(hasNull ? spread(usable, count) : usable));
  if (hasNull) return probes;
  // Among many hits, the few larger p-values must not be passed over.
  const telling = probes.filter(({ test }) => test.reported && tellsTestsApart(test.reported));
  return [...new Set([...spread(probes, count / 2), ...spread(telling, count)])];
}

/** Tests that have no feature of their own, as those of distances: all of them by name, and some as probes. */
export function distanceProbes(study: RawDataStudy): {
  readonly tests: NamedTest[];
  readonly probes: readonly Probe[];
} {
  const { dataset } = study;
  const count = dataset.count <= MOST_DISTANCE_TESTS ? dataset.count : 0;
  const all = probesAt(study, new Map(Array.from({ length: count }, (_, index) => [index, ''])));
  const place = dataset.info.ownColumns.findIndex((name) => normalizeName(name) === 'df');
  const tests = all.map(({ test: { index, id } }) => {
    const [cells] = dataset.ownCells(index, index + 1);
    return { index, id, cells, freedom: Number(cells[place]) || undefined };
  });
  return { tests, probes: spread(all, PROBES.withNull) };
}
