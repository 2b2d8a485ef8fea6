import type { FitSettings } from '../../engine/settings';
import { parseNumber } from '../../formats/decode/numbers';
import type { Dataset, DatasetInfo, InputTest } from '../../formats/dataset';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import { InputError } from '../../formats/errors';
import { observedRank } from '../../formats/vocabulary/names';
import { hasStatistic } from '../../formats/vocabulary/p-names';
import { nextTurn } from '../pace';
import { nullFor } from '../settings/test-settings';
import { tellsTestsApart } from './agreement';
import { recognize, type Recognized } from './recognize';
import { type Probe, widthOf } from './reproduce';
import { keyOf, planTask, type Task } from './task';
import type { FileTest, Outcome, RawDataOptions } from './types';

/** The tests from which the statistic is recognised. P-values tell less than nulls do, so it takes more of them. */
const PROBES = { withNull: 24, without: 48 } as const;
/** Outcomes of earlier runs are dropped when there are this many more than the last run needed. */
const MOST_SPARE_OUTCOMES = 20_000;

/** A result file with its raw data. */
export interface RawDataStudy {
  readonly fileName: string;
  readonly dataset: Dataset;
  readonly raw: RawData;
  readonly options: RawDataOptions;
  /** Under a re-fit's layer, or with −1 the file's own settings. */
  readonly settingsOf: (test: InputTest, layer: number) => FitSettings;
}

/** A test to compute, under one layer of settings. */
export interface WantedTest {
  readonly index: number;
  readonly layer: number;
}

/** Runs tasks in any order, and hands each outcome to `onDone`. */
export type TaskScheduler = (tasks: Task[], onDone: (task: Task, outcome: Outcome) => void) => Promise<void>;

/** Visits these tests, which are in order, reading each batch once. */
function visitTests(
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
const statisticColumn = ({ hasNull, ownColumns }: DatasetInfo): string | undefined =>
  hasNull
    ? undefined
    : ownColumns.filter((name) => hasStatistic([name])).sort((a, b) => observedRank(b) - observedRank(a))[0];

function observedOf(dataset: Dataset, test: InputTest, index: number): number {
  const column = statisticColumn(dataset.info);
  if (column === undefined) return test.observed;
  const cell = dataset.ownCells(index, index + 1)[0][dataset.info.ownColumns.indexOf(column)];
  return parseNumber(cell) ?? parseNumber(cell, { decimal: 'comma', grouped: false }) ?? NaN;
}

function toFileTest({ dataset, settingsOf }: RawDataStudy, test: InputTest, index: number, layer: number): FileTest {
  const { id, reported } = test;
  const [observed, settings] = [observedOf(dataset, test, index), settingsOf(test, layer)];
  return { index, id, observed, reported, settings, permuted: nullFor(test, settings).slice() };
}

const spread = <Item>(items: readonly Item[], count: number): readonly Item[] =>
  items.length <= count
    ? items
    : Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)]);

/** From all over the file, whichever tests are to be computed, so that no test's p depends on that choice. */
function findProbes(study: RawDataStudy): Probe[] {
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

/** Computes p-values from raw data, run after run, and repeats nothing whose inputs are the same. */
export class Computer {
  /** Tests that the last run computed anew. */
  computed = 0;
  private used = 0;
  private readonly known = new Map<string, Outcome>();
  private last: { readonly raw: RawData; readonly key: string; readonly recognized: Recognized } | undefined;

  beginRun(): void {
    if (this.known.size > this.used + MOST_SPARE_OUTCOMES) this.known.clear();
    this.computed = this.used = 0;
  }

  /** `settingsKey` stands for what `settingsOf` gives for the file. */
  recognize(study: RawDataStudy, settingsKey: string): Recognized {
    const { raw, fileName, options, dataset } = study;
    const key = JSON.stringify([options.testStatistic, options.labelColumn, options.blockColumn, settingsKey]);
    if (this.last?.raw === raw && this.last.key === key) return this.last.recognized;
    const { info } = dataset;
    const evidence = { fileName, probes: findProbes(study), hasNull: info.hasNull, column: statisticColumn(info) };
    this.last = { raw, key, recognized: recognize(raw, evidence, options) };
    return this.last.recognized;
  }

  /** The outcome for each of `wanted`, which are in the order of their tests. */
  async compute(
    study: RawDataStudy,
    recognized: Recognized,
    wanted: readonly WantedTest[],
    run: TaskScheduler,
    signal?: AbortSignal,
  ): Promise<Outcome[]> {
    const { raw, options, dataset } = study;
    const indices = [...new Set(wanted.map(({ index }) => index))];
    const features = new Map(raw.read(indices).map((feature, at) => [indices[at], feature]));
    const planned: (Task | Outcome)[] = [];
    for (let from = 0; from < indices.length; from += dataset.batchSize) {
      visitTests(study, indices.slice(from, from + dataset.batchSize), (record, index) => {
        while (wanted[planned.length]?.index === index) {
          const test = toFileTest(study, record, index, wanted[planned.length].layer);
          planned.push(planTask(test, features.get(index) ?? '', recognized, options, raw.dataName));
        }
      });
      await nextTurn();
      signal?.throwIfAborted();
    }
    const { known } = this;
    const keys = new Map(planned.filter((each) => 'job' in each).map((task) => [task, keyOf(task)]));
    this.used += keys.size;
    const unknown = new Map([...keys].filter(([, key]) => !known.has(key)).map(([task, key]) => [key, task]));
    await run([...unknown.values()], (task, outcome) => known.set(keys.get(task) ?? '', outcome));
    this.computed += unknown.size;
    return planned.flatMap((each) => ('job' in each ? (known.get(keys.get(each) ?? '') ?? []) : each));
  }
}
