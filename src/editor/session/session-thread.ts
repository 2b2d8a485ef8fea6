import * as vscode from 'vscode';
import type { FailureError } from '../../study/failure';
import { defaultJobs } from '../../study/run/jobs';
import { StudyClient } from '../../worker/study-client';
import type { RunBasis, RunUpdate } from '../../worker/study-worker';
import type { StudyRequest } from '../../study/source/setup';
import type { Sleeper, ThreadLimit } from './thread-limit';

/** Waking that takes longer than this shows its progress. */
const SILENT_MS = 2000;

type Api = StudyClient['api'];

/** What all sessions have in common. */
export interface Surroundings {
  readonly context: vscode.ExtensionContext;
  readonly log: vscode.LogOutputChannel;
  readonly threads: ThreadLimit;
  /** The files of the family that was analysed last, so that each open one need not analyse all the others again. */
  members: RunBasis['members'];
  /** Where computed p-values outlast threads and windows. */
  readonly cacheFolder?: string;
}

export interface ThreadEvents {
  readonly update: (run: number, update: RunUpdate) => void;
  /** On waking, the thread found other files than those behind the results on show. */
  readonly outdated: () => void;
  readonly crash: (error: FailureError) => void;
}

interface Job {
  readonly run: number;
  readonly request: StudyRequest;
  /** The last update, once the run has ended. */
  outcome?: RunUpdate;
}

const isFinal = (update: RunUpdate): boolean => 'failure' in update || update.summary.phase === 'done';

const repeats = (update: RunUpdate, earlier: RunUpdate): boolean =>
  'summary' in update &&
  'summary' in earlier &&
  update.summary.version === earlier.summary.version &&
  [...update.stamps].every(([file, stamp]) => earlier.stamps.get(file) === stamp);

/**
 * A session's study worker. While other files are in use it may sleep: its thread ends, and the results stay on show.
 * The next question starts a new thread, which repeats the last run before it answers.
 */
export class SessionThread implements Sleeper {
  /** Resolves when the threads that were stopped have left nothing behind. */
  stopping: Promise<unknown> = Promise.resolve();
  private client: StudyClient | undefined;
  private job: Job | undefined;
  private calls = 0;
  private hasLostResults = false;
  private waking: { readonly done: Promise<void>; readonly end: () => void; readonly silentUntil: number } | undefined;

  constructor(
    private readonly around: Surroundings,
    private readonly events: ThreadEvents,
  ) {}

  /** False before the first run and after `stop`, but not in sleep. */
  get isInUse(): boolean {
    return this.client !== undefined || this.job !== undefined;
  }

  analyze(run: number, request: StudyRequest): Promise<void> {
    this.setJob({ run, request });
    return this.call((api) => api.analyze(run, request, this.around.members));
  }

  abort(): void {
    if (this.job) this.client?.api.abort().catch(() => undefined);
    this.setJob(undefined);
  }

  pause(): void {
    this.client?.api.pause().catch(() => undefined);
  }

  lookAt(line: number): void {
    this.client?.api.lookAt(line).catch(() => undefined);
  }

  /** For work that needs no results. */
  async call<T>(work: (api: Api) => Promise<T>): Promise<T> {
    this.calls++;
    try {
      return await work(this.connected().api);
    } finally {
      this.calls--;
    }
  }

  /** For work on the last run's results. */
  query<T>(work: (api: Api) => Promise<T>): Promise<T> {
    return this.call(async (api) => {
      if (this.hasLostResults && this.job) this.wake(api, this.job);
      if (this.waking) await this.waking.done;
      return work(api);
    });
  }

  trySleep(): boolean {
    const { request, outcome } = this.job ?? {};
    if (this.calls > 0 || (request && !outcome)) return false;
    const hasResults = outcome !== undefined && 'summary' in outcome;
    // Unsaved text cannot be shown to be unchanged.
    if (hasResults && request?.unsaved?.size) return false;
    this.hasLostResults = hasResults;
    this.endThread();
    return true;
  }

  /** Ends the thread whatever it is doing, but not before `after`. */
  stop(after?: Promise<unknown>): void {
    this.setJob(undefined);
    this.around.threads.forget(this);
    this.endThread(after);
  }

  private setJob(job: Job | undefined): void {
    this.job = job;
    this.hasLostResults = false;
    this.waking?.end();
  }

  private wake(api: Api, { run, request }: Job): void {
    this.hasLostResults = false;
    let resolve: () => void;
    const done = new Promise<void>((given) => (resolve = given));
    const end = (): void => {
      this.waking = undefined;
      resolve();
    };
    this.waking = { done, end, silentUntil: performance.now() + SILENT_MS };
    // A thread that dies is reported as a crash.
    api.analyze(run, request, this.around.members).catch(() => undefined);
  }

  private receive(run: number, update: RunUpdate): void {
    const { job, waking } = this;
    if (job?.run !== run) return;
    if (waking && job.outcome && !repeats(update, job.outcome)) return this.events.outdated();
    const isShown = !waking || performance.now() > waking.silentUntil;
    if (isShown) this.events.update(run, update);
    // The cache has lost its results, and questions should not wait until they are computed again.
    if (isShown && 'summary' in update && update.summary.isComputing) {
      job.outcome = undefined;
      waking?.end();
    }
    if (!isFinal(update)) return;
    job.outcome = update;
    waking?.end();
  }

  private connected(): StudyClient {
    this.around.threads.noteUse(this);
    return (this.client ??= new StudyClient(
      this.around.context.asAbsolutePath('dist'),
      vscode.workspace.getConfiguration('permlens').get<number>('jobs') || defaultJobs(),
      { update: (run, update) => this.receive(run, update) },
      this.events.crash,
      this.around.cacheFolder,
    ));
  }

  private endThread(after?: Promise<unknown>): void {
    const { client } = this;
    this.client = undefined;
    if (client) this.stopping = Promise.all([this.stopping, Promise.resolve(after).then(() => client.stop())]);
  }
}
