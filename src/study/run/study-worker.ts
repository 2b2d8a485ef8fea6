import { parentPort, workerData } from 'node:worker_threads';
import { type Failure, toFailure } from '../failure';
import { OPTIONS } from '../options';
import { type Change, planChange } from '../plan-change';
import { QUERIES, type QueryName } from '../queries';
import type { Results } from '../results';
import type { StudyRequest } from '../setup';
import { saveEdits } from '../study-file/save';
import type { StudySummary } from '../types';
import { Analyzer, type AnalyzerOptions } from './analyzer';
import { lowerThreadPriority } from './jobs';
import { connect } from './remote';

/** Short enough for a drag preview to be answered within a frame while tests are being fitted. */
const SLICE_MS = 6;

export type StudyWorkerData = Pick<AnalyzerOptions, 'jobs' | 'workerScript' | 'scratchFolder'>;

/** Where a run stands, with the state of each file that it rests on. */
export type RunUpdate = { readonly stamps: ReadonlyMap<string, string> } & (
  { readonly summary: StudySummary; readonly progress: number; readonly fitted: number } | { readonly failure: Failure }
);

export interface StudyWorkerEvents {
  readonly update: (run: number, update: RunUpdate) => void;
}

lowerThreadPriority();

let urgentLine: number | undefined;
const analyzer = new Analyzer({ ...(workerData as StudyWorkerData), sliceMs: SLICE_MS, urgentLine: () => urgentLine });
let current: { readonly run: number; readonly abort: AbortController; results?: Results } | undefined;
let running: Promise<void> = Promise.resolve();

/** Each update makes every view count or sort all tests again, so larger files send fewer. */
const updateInterval = (results: Results): number => Math.max(250, results.dataset.count / 100);

async function execute(state: NonNullable<typeof current>, request: StudyRequest): Promise<void> {
  const { signal } = state.abort;
  const send = (results: Results, progress: number): void => {
    state.results = results;
    void host?.update.asEvent(state.run, {
      stamps: analyzer.stamps,
      summary: results.summary,
      progress,
      fitted: analyzer.fitted,
    });
  };
  let nextUpdate = performance.now() + 100;
  const onProgress = (results: Results, phase: StudySummary['phase'], progress: number): void => {
    const pValuesJustFinal = phase === 'bounding' && progress === 0 && state.results !== undefined;
    if (performance.now() < nextUpdate && !pValuesJustFinal) return;
    results.advance(phase);
    send(results, progress);
    nextUpdate = performance.now() + updateInterval(results);
  };
  try {
    signal.throwIfAborted();
    send(await analyzer.analyze(request, { signal, onProgress }), 1);
  } catch (error) {
    state.results = undefined;
    if (!signal.aborted) void host?.update.asEvent(state.run, { stamps: analyzer.stamps, failure: toFailure(error) });
  }
}

const resultsOf = (run: number): Results | undefined => (current?.run === run ? current.results : undefined);

const api = {
  /** Supersedes the run before it. Its outcome comes as updates. */
  analyze(run: number, request: StudyRequest): void {
    api.abort();
    const state = (current = { run, abort: new AbortController() });
    running = running.then(() => execute(state, request));
  },
  abort(): void {
    current?.abort.abort();
    current = undefined;
  },
  async ask(run: number, name: QueryName, args: unknown[]): Promise<unknown> {
    const results = resultsOf(run);
    const query = QUERIES[name] as (analysis: Results, ...rest: unknown[]) => unknown;
    try {
      return results && (await query(results, ...args));
    } finally {
      analyzer.release();
    }
  },
  plan: (run: number, request: StudyRequest, change: Change) => planChange(change, request, resultsOf(run)),
  save: saveEdits,
  options: () => OPTIONS,
  lookAt(line: number): void {
    urgentLine = line;
  },
};

export type StudyWorkerApi = typeof api;

const host = parentPort && connect<StudyWorkerEvents, StudyWorkerApi>(parentPort, api);
