import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import type { Expected } from '../formats/io/expected';
import { type StudySummary, summarize } from '../present/summary/summary';
import { type Change, planChange } from '../study/changes/plan-change';
import type { CachePlace } from '../study/computed/outcome-cache';
import { type Failure, toFailure } from '../study/failure';
import { createFamily } from '../study/family/family-file';
import type { Member } from '../study/family/member';
import { StudyAnalyzer } from '../study/family/study-analyzer';
import { tryAuto } from '../study/family/try-auto';
import { Results } from '../study/results/results';
import type { Analysis } from '../study/results/types';
import type { AnalyzerOptions } from '../study/run/analyzer';
import { lowerThreadPriority } from '../study/run/jobs';
import { connect } from '../study/run/remote';
import { OPTIONS } from '../study/settings/options';
import type { StudyRequest } from '../study/source/setup';
import { adoptStudyFile, followMoves } from '../study/study-file/moves';
import { findOrphan } from '../study/study-file/orphans';
import { saveEdits } from '../study/study-file/save';
import { OpinionsThread } from './opinions-thread';
import { QUERIES, type QueryName } from './queries';

/** Short enough for a drag preview to be answered within a frame while tests are being fitted. */
const SLICE_MS = 6;

export type StudyWorkerData = Pick<AnalyzerOptions, 'jobs' | 'workerScript'> & { readonly cacheFolder?: string };

/** What a run rests on. */
export interface RunBasis {
  readonly stamps: ReadonlyMap<string, string>;
  readonly expected: readonly Expected[];
  readonly members: readonly Member[];
  readonly orphan?: string;
}

export type RunUpdate = RunBasis &
  (
    | { readonly summary: StudySummary; readonly progress: number; readonly fitted: number; readonly computed: number }
    | { readonly failure: Failure }
  );

export interface StudyWorkerEvents {
  readonly update: (run: number, update: RunUpdate) => void;
}

lowerThreadPriority();

let urgentLine: number | undefined;
const { cacheFolder, ...given } = workerData as StudyWorkerData;
let build: string | undefined;
const cache: CachePlace | undefined =
  cacheFolder === undefined
    ? undefined
    : {
        folder: cacheFolder,
        // This script holds the whole engine. Most files are never computed, and need not wait for its hash.
        build: () => (build ??= createHash('sha256').update(readFileSync(__filename)).digest('hex')),
      };
const options = { ...given, cache, sliceMs: SLICE_MS };
const analyzer = new StudyAnalyzer({ ...options, urgentLine: () => urgentLine });
const autoAnalyzer = new StudyAnalyzer(options);
const opinions = new OpinionsThread();
const queries = { ...QUERIES, ...opinions.queries };
let current:
  { readonly run: number; readonly abort: AbortController; results?: Analysis; pause?: () => void } | undefined;
let running: Promise<void> = Promise.resolve();

/** Each update makes every view count or sort all tests again, so larger files send fewer. */
const updateInterval = ({ dataset, stages }: Results): number =>
  Math.max(250, dataset.count / (stages.isComputing ? 12 : 100));

async function execute(
  state: NonNullable<typeof current>,
  request: StudyRequest,
  known: readonly Member[],
): Promise<void> {
  const { signal } = state.abort;
  const orphan = await findOrphan(request.path);
  const basis = (): RunBasis => ({
    stamps: analyzer.stamps,
    expected: analyzer.expected,
    members: analyzer.members,
    orphan,
  });
  const send = (results: Analysis, progress: number): void => {
    state.results = results;
    void host?.update.asEvent(state.run, {
      ...basis(),
      summary: summarize(results),
      progress,
      fitted: analyzer.fitted,
      computed: analyzer.computed,
    });
  };
  let nextUpdate = performance.now() + 100;
  const onProgress = (results: Results, progress: number): void => {
    if (signal.aborted) return;
    const { phase, isComputing } = results.stages;
    state.pause = () => {
      state.abort.abort();
      send(results.paused(), progress);
    };
    const pValuesJustFinal = phase === 'bounding' && progress === 0 && state.results !== undefined;
    // The first test may take long, and the command that started it waits to hear that the data were of use.
    const startsComputing = isComputing && !state.results?.study.isComputing;
    if (performance.now() < nextUpdate && !pValuesJustFinal && !startsComputing) return;
    send(results, progress);
    nextUpdate = performance.now() + updateInterval(results);
  };
  try {
    signal.throwIfAborted();
    const results = await analyzer.analyze({ ...request, orphan }, { signal, onProgress }, known);
    signal.throwIfAborted();
    state.pause = undefined;
    send(results, 1);
    const { counts, settings } = summarize(results);
    // Where the bounds leave no call in doubt, no method would change one.
    if (settings.bounds && !counts.byGrade.fragile && counts.nearMisses === 0) return;
    const compared = await tryAuto(results, request, autoAnalyzer, signal, analyzer.members);
    if (compared !== results && !signal.aborted) send(compared, 1);
  } catch (error) {
    if (signal.aborted) return;
    state.results = state.pause = undefined;
    void host?.update.asEvent(state.run, { ...basis(), failure: toFailure(error) });
  }
}

const resultsOf = (run: number): Analysis | undefined => (current?.run === run ? current.results : undefined);

const api = {
  /** Supersedes the run before it. Its outcome comes as updates. */
  analyze(run: number, request: StudyRequest, known: readonly Member[] = []): void {
    api.abort();
    const state = (current = { run, abort: new AbortController() });
    running = running.then(() => execute(state, request, known));
  },
  abort(): void {
    current?.abort.abort();
    current = undefined;
    opinions.stop();
  },
  /** Stops the run, and sends what it has. */
  pause(): void {
    current?.pause?.();
  },
  async ask(run: number, name: QueryName, args: unknown[]): Promise<unknown> {
    const results = resultsOf(run);
    const query = queries[name] as (analysis: Analysis, ...rest: unknown[]) => unknown;
    try {
      return results && (await query(results, ...args));
    } finally {
      analyzer.release();
    }
  },
  plan(run: number, request: StudyRequest, change: Change): ReturnType<typeof planChange> {
    const results = resultsOf(run);
    return planChange(change, request, results instanceof Results ? results : undefined);
  },
  save: saveEdits,
  followMoves,
  adoptStudyFile,
  createFamily,
  options: () => OPTIONS,
  lookAt(line: number): void {
    urgentLine = line;
  },
};

export type StudyWorkerApi = typeof api;

const host = parentPort && connect<StudyWorkerEvents, StudyWorkerApi>(parentPort, api);
