import type { RawData } from '../../formats/detect/raw-data/raw-data';
import { nextTurn } from '../pace';
import { type RawDataStudy, toFileTest, visitTests } from './evidence';
import { type CachePlace, OutcomeCache } from './outcome-cache';
import { recognize, type Recognized } from './recognize';
import { keyOf, type Task, taskPlanner } from './task';
import { type FileTest, type Outcome, RAW_DATA_ANSWERS } from './types';

/** Outcomes of earlier runs are dropped when this many more were computed than the last run needed. */
const MOST_SPARE_OUTCOMES = 20_000;
/** Between these, the thread can answer other calls. */
const MOST_PLANNED_AT_ONCE = 250;

/** A test to compute, under one layer of settings. */
export interface WantedTest {
  readonly index: number;
  readonly layer: number;
  /** Its p so far, by which the most extreme go first. */
  readonly logP: number;
}

/** Starts tasks in their order, and hands each outcome to `onDone`. */
export type TaskScheduler = (tasks: Task[], onDone: (task: Task, outcome: Outcome) => void) => Promise<void>;

export interface ComputeObserver {
  readonly run: TaskScheduler;
  readonly onOutcome: (test: WantedTest, outcome: Outcome) => void;
  readonly signal?: AbortSignal;
}

/** A task, with the tests that wait for it. */
interface Due {
  readonly key: string;
  readonly task: Task;
  readonly tests: WantedTest[];
  /** Orders the zeros of a table, which all have the same p. */
  readonly size: number;
}

/** Computes p-values from raw data, run after run, and repeats nothing whose inputs are the same. */
export class Computer {
  /** Tests that the last run computed anew. */
  computed = 0;
  private resultFile = '';
  private used = 0;
  private added = 0;
  private known: Map<string, Outcome> | undefined;
  private cache: OutcomeCache | undefined;
  private last: { readonly raw: RawData; readonly key: string; readonly recognized: Recognized } | undefined;

  /** Without `place`, nothing is read from or written to disk. */
  constructor(private readonly place?: CachePlace) {}

  beginRun(resultFile: string): void {
    this.resultFile = resultFile;
    if (this.used > 0 && this.added > this.used + MOST_SPARE_OUTCOMES) [this.known, this.added] = [undefined, 0];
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

  /** Finds the outcome for each of `wanted`, which are in the order of their tests. */
  async compute(
    study: RawDataStudy,
    recognized: Recognized,
    wanted: readonly WantedTest[],
    observer: ComputeObserver,
  ): Promise<void> {
    this.cache ??= this.place && new OutcomeCache(this.place, this.resultFile);
    const known = (this.known ??= new Map(this.cache?.read()));
    const due = await planTasks(study, recognized, wanted, known, observer);
    this.used += wanted.length;
    due.sort((a, b) => a.tests[0].logP - b.tests[0].logP || b.size - a.size || 0);
    const byTask = new Map(due.map((each) => [each.task, each]));
    const onDone = (task: Task, outcome: Outcome): void => {
      const { key, tests } = byTask.get(task) as Due;
      known.set(key, outcome);
      this.cache?.add(key, outcome);
      this.computed++;
      this.added++;
      for (const test of tests) observer.onOutcome(test, outcome);
    };
    await observer.run([...byTask.keys()], onDone).finally(() => this.cache?.flush());
  }
}

/** Hands over the outcomes that need no work, and gives the tasks of the others. */
async function planTasks(
  study: RawDataStudy,
  recognized: Recognized,
  wanted: readonly WantedTest[],
  known: ReadonlyMap<string, Outcome>,
  { onOutcome, signal }: ComputeObserver,
): Promise<Due[]> {
  const indices = [...new Set(wanted.map(({ index }) => index))];
  const plan = taskPlanner(recognized, indices, study.options);
  const due = new Map<string, Due>();
  const add = (test: WantedTest, inFile: FileTest): void => {
    const task = plan(inFile);
    if ('how' in task) return onOutcome(test, task);
    const key = keyOf(task);
    const outcome = known.get(key);
    if (outcome) return onOutcome(test, outcome);
    if (!due.has(key)) due.set(key, { key, task, tests: [], size: Math.abs(inFile.observed) });
    due.get(key)?.tests.push(test);
  };
  for (let from = 0, next = 0; from < indices.length; from += MOST_PLANNED_AT_ONCE) {
    visitTests(study, indices.slice(from, from + MOST_PLANNED_AT_ONCE), (record, index) => {
      for (; wanted[next]?.index === index; next++)
        add(wanted[next], toFileTest(study, record, index, wanted[next].layer));
    });
    await nextTurn();
    signal?.throwIfAborted();
  }
  return [...due.values()];
}
