import { sketchNull } from '../../engine/computed/compare-nulls';
import type { FitSettings } from '../../engine/settings';
import type { Dataset, InputTest } from '../../formats/dataset';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import { InputError } from '../../formats/errors';
import { nextTurn } from '../pace';
import { nullFor } from '../settings/test-settings';
import { recognize, type Recognized } from './recognize';
import { printedPrecision, type Probe } from './reproduce';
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

function toFileTest(test: InputTest, index: number, settings: FitSettings): FileTest {
  const { id, observed, reported } = test;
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
  const chosen = new Map(spread(usable, count));
  const probes: Probe[] = [];
  visitTests(study, [...chosen.keys()], (record, index) => {
    const test = toFileTest(record, index, study.settingsOf(record, -1));
    const feature = chosen.get(index);
    const isUsable = hasNull ? Number.isFinite(test.observed) && test.permuted.some(Number.isFinite) : test.reported;
    if (feature && isUsable && !record.problem)
      probes.push({ test, feature, width: hasNull ? sketchNull(test.permuted).deviation : NaN });
  });
  if (probes.length > 0) return probes;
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
    const probes = findProbes(study);
    const observed = Float64Array.from(probes, ({ test }) => test.observed);
    const precision = dataset.info.hasNull ? printedPrecision(observed) : undefined;
    this.last = { raw, key, recognized: recognize(raw, { fileName, probes, precision }, options) };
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
          const test = toFileTest(record, index, study.settingsOf(record, wanted[planned.length].layer));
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
