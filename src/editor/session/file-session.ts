import * as vscode from 'vscode';
import type { Change } from '../../study/changes/plan-change';
import { toFailure } from '../../study/failure';
import type { OptionInfo, SettingsPatch } from '../../study/settings/options';
import type { StudyRequest } from '../../study/source/setup';
import { studyFilePath } from '../../study/study-file/path';
import { anyArrived, anyChanged } from '../../study/workspace/stamps';
import type { QueryArguments, QueryName, QueryResult } from '../../worker/queries';
import type { RunBasis, RunUpdate } from '../../worker/study-worker';
import { Debouncer } from '../debounce';
import { messageOf } from '../plain-text';
import type { Session, SessionState } from '../types';
import { accessFor } from './access';
import { ChangeQueue, type PlannedEdit } from './change-queue';
import type { EditHistory } from './edit-history';
import { dirtyDocuments, editorSettings, unsavedContents } from './request';
import { SessionThread, type Surroundings } from './session-thread';
import { hasAllTests, isSettled, summaryOf, until } from './states';

const QUIET_MS = 300;

/** Keeps one file's analysis current, in a thread of its own. */
export class FileSession implements Session, vscode.Disposable {
  state: SessionState = { kind: 'reading' };
  version: string | undefined;
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private readonly restart = new Debouncer(() => void this.start(), QUIET_MS);
  private readonly thread: SessionThread;
  /** Grows whenever the results are outdated; whatever carries an older number is dropped. */
  private run = 0;
  private began = 0;
  private unsavedSent: ReadonlySet<string> = new Set();
  /** What the last update rests on. New batches wait until `shownUntil`, so results stay on screen as long as they took. */
  private basis: (RunBasis & { readonly run: number; readonly shownUntil: number }) | undefined;
  private updates: Promise<void> = Promise.resolve();
  private readonly changes: ChangeQueue;
  private disposed = false;

  constructor(
    readonly uri: vscode.Uri,
    history: EditHistory,
    private readonly around: Surroundings,
  ) {
    this.thread = new SessionThread(around, {
      update: (run, update) => {
        this.updates = this.updates
          .then(() => this.receive(run, update))
          .catch((error: unknown) => around.log.error(messageOf(error)));
      },
      outdated: () => this.invalidate(0),
      crash: (error) => {
        around.log.error(`${uri.fsPath}: ${error.message}`);
        this.halt({ kind: 'failed', failure: error.failure });
      },
    });
    this.changes = new ChangeQueue(history, {
      plan: (change) => this.plan(change),
      write: (edits) => this.openThread().call((api) => api.save(uri.fsPath, edits)),
      invalidate: () => this.invalidate(0),
    });
    this.restart.schedule(0);
  }

  /** Resolves when its stopped threads have left nothing behind. */
  get stopping(): Promise<unknown> {
    return this.thread.stopping;
  }

  get hasUnsavedChanges(): boolean {
    return this.changes.hasFailedToSave;
  }

  get files(): string[] {
    return [this.uri.fsPath, studyFilePath(this.uri.fsPath), ...(this.basis?.stamps.keys() ?? [])];
  }

  get orphan(): string | undefined {
    return this.basis?.orphan;
  }

  get awaitsBatches(): boolean {
    return this.basis?.expected.some((each) => 'file' in each) ?? false;
  }

  restsOn(file: string): boolean {
    return file === this.uri.fsPath || file === studyFilePath(this.uri.fsPath) || this.basis?.stamps.has(file) === true;
  }

  /** Withdraws the results at once, and analyses again when the changes pause. */
  invalidate(delayMs: number = QUIET_MS): void {
    if (this.disposed) return;
    this.run++;
    this.thread.abort();
    this.restart.schedule(delayMs);
    if (this.state.kind !== 'reading') this.setState({ kind: 'reading' });
  }

  /** Invalidates if a file is no longer as the analysis found it. A run that is under way checks by itself. */
  async verify(touched?: string): Promise<void> {
    const { basis, run } = this;
    if (touched && this.restart.isWaiting) this.restart.schedule();
    else if (touched && !this.thread.isInUse) this.invalidate();
    else if (basis?.run === run && (await anyChanged(basis.stamps, touched)) && run === this.run) this.invalidate();
  }

  /** Invalidates if more batches can be read than the analysis found. */
  async lookForBatches(): Promise<void> {
    const { basis, run } = this;
    const isDue = basis?.run === run && isSettled(this.state) && performance.now() > basis.shownUntil;
    if (isDue && (await anyArrived(basis.expected)) && run === this.run) this.invalidate(0);
  }

  async ask<Name extends QueryName>(name: Name, ...args: QueryArguments<Name>): Promise<QueryResult<Name> | undefined> {
    const { run } = this;
    if (this.state.kind !== 'ready') return undefined;
    try {
      const answer = (await this.thread.query((api) => api.ask(run, name, args))) as QueryResult<Name> | undefined;
      return run === this.run ? answer : undefined;
    } catch (error) {
      if (run === this.run && toFailure(error).kind === 'incomplete') this.invalidate();
      if (run === this.run) throw error;
      return undefined;
    }
  }

  refit(
    indices: readonly number[],
    patch: SettingsPatch | null,
    version: string | undefined = this.version,
  ): Promise<void> {
    return this.change({ kind: 'refit', indices, patch, version });
  }

  configure(patch: SettingsPatch): Promise<void> {
    return this.change({ kind: 'settings', patch });
  }

  change(change: Change): Promise<void> {
    return this.changes.change(change);
  }

  tryOut(work: Parameters<Session['tryOut']>[0]): Promise<void> {
    return this.changes.tryOut(work);
  }

  undo(): Promise<boolean> {
    return this.changes.undo();
  }

  reanalyze(): Promise<void> {
    return this.changes.saveAgain();
  }

  cancel(): void {
    if (isSettled(this.state)) return;
    this.around.log.info(`${this.uri.fsPath}: cancelled`);
    if (summaryOf(this)?.files.some(({ computation }) => computation && !computation.mismatch)) this.thread.pause();
    else this.halt({ kind: 'cancelled' });
  }

  settled(): Promise<void> {
    return until(this, isSettled);
  }

  options(): Promise<readonly OptionInfo[]> {
    return this.openThread().call((api) => api.options());
  }

  lookAt(line: number): void {
    this.thread.lookAt(line);
  }

  dispose(): void {
    this.disposed = true;
    this.halt({ kind: 'cancelled' });
    this.changed.dispose();
  }

  private async plan(change: Change): Promise<PlannedEdit> {
    if ('patch' in change && change.kind !== 'settings') await until(this, hasAllTests);
    return this.openThread().query((api) => api.plan(this.run, this.request(), change));
  }

  private request(): StudyRequest {
    return {
      path: this.uri.fsPath,
      editorSettings: editorSettings(this.uri),
      unsavedEdits: this.changes.edits,
      needsEvidence: true,
      waitsForBatches: true,
      access: accessFor(this.around.context.workspaceState, this.uri.fsPath),
    };
  }

  private async start(): Promise<void> {
    const { run } = this;
    try {
      const unsaved = await unsavedContents((file) => this.restsOn(file));
      if (run !== this.run) return;
      this.began = performance.now();
      this.unsavedSent = new Set(unsaved.keys());
      await this.openThread().analyze(run, { ...this.request(), unsaved });
    } catch (error) {
      if (run === this.run) this.halt({ kind: 'failed', failure: toFailure(error) });
    }
  }

  private openThread(): SessionThread {
    if (this.disposed) throw new Error('The file was closed.');
    return this.thread;
  }

  private async receive(run: number, update: RunUpdate): Promise<void> {
    if (run !== this.run) return;
    this.basis = { ...update, run, shownUntil: 2 * performance.now() - this.began };
    if (update.members.length > 1) this.around.members = update.members;
    await this.verify();
    if (run !== this.run) return;
    // The companion files are known only now. If one has unsaved edits, the run read an outdated version from disk.
    if (dirtyDocuments((file) => update.stamps.has(file) && !this.unsavedSent.has(file)).length > 0)
      return this.invalidate(0);
    if ('failure' in update) {
      const { failure } = update;
      this.around.log.info(
        `${this.uri.fsPath}: ${failure.kind === 'internal' ? (failure.stack ?? failure.message) : failure.message}`,
      );
      return this.setState({ kind: 'failed', failure });
    }
    const { summary, progress, fitted, computed } = update;
    if (summary.phase === 'done') {
      this.around.log.info(
        `${this.uri.fsPath}: ${summary.counts.tests} tests, ${fitted} fitted anew, ${Math.round(performance.now() - this.began)} ms${summary.rawData ? `, ${computed} computed anew` : ''}`,
      );
    }
    this.version = summary.version;
    this.setState({ kind: 'ready', summary, progress });
  }

  /** Stops the thread, which acts at once whatever it is doing. A save that is under way finishes first. */
  private halt(state: SessionState): void {
    this.run++;
    this.restart.dispose();
    this.thread.stop(this.changes.saving);
    this.setState(state);
  }

  private setState(state: SessionState): void {
    this.state = state;
    this.changed.fire();
  }
}
