import type { RawData } from '../../formats/detect/raw-data/raw-data';
import { nextTurn } from '../pace';
import { type RawDataStudy, toFileTest, visitTests } from './evidence';
import { recognize, type Recognized } from './recognize';
import { keyOf, type Task, taskPlanner } from './task';
import { type Outcome, RAW_DATA_ANSWERS } from './types';

/** Outcomes of earlier runs are dropped when there are this many more than the last run needed. */
const MOST_SPARE_OUTCOMES = 20_000;

/** A test to compute, under one layer of settings. */
export interface WantedTest {
  readonly index: number;
  readonly layer: number;
}

/** Runs tasks in any order, and hands each outcome to `onDone`. */
export type TaskScheduler = (tasks: Task[], onDone: (task: Task, outcome: Outcome) => void) => Promise<void>;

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
    const { raw, options } = study;
    const key = JSON.stringify([RAW_DATA_ANSWERS.map((answer) => options[answer]), settingsKey]);
    if (this.last?.raw === raw && this.last.key === key) return this.last.recognized;
    this.last = { raw, key, recognized: recognize(study) };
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
    const { options, dataset } = study;
    const indices = [...new Set(wanted.map(({ index }) => index))];
    const plan = taskPlanner(recognized, indices, options);
    const planned: (Task | Outcome)[] = [];
    for (let from = 0; from < indices.length; from += dataset.batchSize) {
      visitTests(study, indices.slice(from, from + dataset.batchSize), (record, index) => {
        while (wanted[planned.length]?.index === index) {
          const test = toFileTest(study, record, index, wanted[planned.length].layer);
          planned.push(plan(test));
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
