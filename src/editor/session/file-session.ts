import * as vscode from 'vscode';
import type { Change } from '../../study/changes/plan-change';
import { toFailure } from '../../study/failure';
import type { OptionInfo, SettingsPatch } from '../../study/settings/options';
import type { StudyRequest } from '../../study/source/setup';
import { mergeEdits, type StudyEdit } from '../../study/study-file/edit';
import { studyFilePath } from '../../study/study-file/path';
import { anyArrived, anyChanged } from '../../study/workspace/stamps';
import type { QueryArguments, QueryName, QueryResult } from '../../worker/queries';
import type { RunBasis, RunUpdate } from '../../worker/study-worker';
import { Debouncer } from '../debounce';
import { messageOf } from '../plain-text';
import type { Session, SessionState } from '../types';
import { accessFor } from './access';
import type { EditHistory } from './edit-history';
import { dirtyDocuments, editorSettings, unsavedContents } from './request';
import { SessionThread, type Surroundings } from './session-thread';
import { isFitted, isSettled, until } from './states';

const QUIET_MS = 300;

interface Step {
  readonly edit: StudyEdit;
  readonly undo: StudyEdit;
}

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
  private changes: Promise<unknown> = Promise.resolve();
  /** Changes that are in force, but are not to be saved yet. */
  private trial: Step[] = [];
  private saving = false;
  private disposed = false;

  constructor(
    readonly uri: vscode.Uri,
    private readonly history: EditHistory,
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
    this.restart.schedule(0);
  }

  /** Resolves when its stopped threads have left nothing behind. */
  get stopping(): Promise<unknown> {
    return this.thread.stopping;
  }

  get hasUnsavedChanges(): boolean {
    return this.history.unsaved.length > 0 && !this.saving;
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
    return this.inTurn(async () => {
      if ('patch' in change && change.kind !== 'settings') await until(this, isFitted);
      const { edit, undo } = await this.plan(change);
      await this.save(() => this.history.add(edit, undo));
    });
  }

  async tryOut(work: (change: Session['change']) => Promise<boolean>): Promise<void> {
    const steps: Step[] = (this.trial = []);
    const change = async (wanted: Change): Promise<void> => {
      steps.push(await this.plan(wanted));
      this.invalidate(0);
    };
    const isKept = await work(change).finally(() => {
      if (this.trial === steps) this.trial = [];
      if (steps.length > 0) this.invalidate();
    });
    if (!isKept || steps.length === 0) return;
    const [edit, undo] = [
      mergeEdits(steps.map((step) => step.edit)),
      mergeEdits(steps.map((step) => step.undo).reverse()),
    ];
    await this.inTurn(() => this.save(() => this.history.add(edit, undo)));
  }

  undo(): Promise<boolean> {
    return this.inTurn(async () => {
      const edit = this.history.takeUndo();
      if (edit) await this.save(() => this.history.add(edit));
      return edit !== undefined;
    });
  }

  reanalyze(): Promise<void> {
    return this.inTurn(() => this.save());
  }

  cancel(): void {
    if (isSettled(this.state)) return;
    this.around.log.info(`${this.uri.fsPath}: cancelled`);
    this.halt({ kind: 'cancelled' });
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

  private plan(change: Change): Promise<Step> {
    return this.openThread().query((api) => api.plan(this.run, this.request(), change));
  }

  /** `record` backs the edit up before the study file is written, so that no failure can lose it. */
  private async save(record?: () => Promise<void>): Promise<void> {
    this.saving = true;
    try {
      await record?.();
      const { unsaved } = this.history;
      if (unsaved.length > 0) await this.openThread().call((api) => api.save(this.uri.fsPath, unsaved));
      await this.history.markSaved();
    } catch (error) {
      throw new Error(`${messageOf(error)} Your change is in force, and VS Code keeps it until it can be saved.`, {
        cause: error,
      });
    } finally {
      this.saving = false;
      this.invalidate(0);
    }
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.changes.then(work);
    this.changes = done.catch(() => undefined);
    return done;
  }

  private request(): StudyRequest {
    return {
      path: this.uri.fsPath,
      editorSettings: editorSettings(this.uri),
      unsavedEdits: [...this.history.unsaved, ...this.trial.map(({ edit }) => edit)],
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
    const { summary, progress, fitted } = update;
    if (summary.phase === 'done') {
      this.around.log.info(
        `${this.uri.fsPath}: ${summary.counts.tests} tests, ${fitted} fitted anew, ${Math.round(performance.now() - this.began)} ms`,
      );
    }
    this.version = summary.version;
    this.setState({ kind: 'ready', summary, progress });
  }

  /** Stops the thread, which acts at once whatever it is doing. A save that is under way finishes first. */
  private halt(state: SessionState): void {
    this.run++;
    this.restart.dispose();
    this.thread.stop(this.saving ? this.changes : undefined);
    this.setState(state);
  }

  private setState(state: SessionState): void {
    this.state = state;
    this.changed.fire();
  }
}
