import type { Change } from '../../study/changes/plan-change';
import { mergeEdits, type StudyEdit } from '../../study/study-file/edit';
import { messageOf } from '../plain-text';
import type { Session } from '../types';
import type { EditHistory } from './edit-history';

export interface PlannedEdit {
  readonly edit: StudyEdit;
  readonly undo: StudyEdit;
}

/** The session's part in a change. */
export interface ChangeTarget {
  readonly plan: (change: Change) => Promise<PlannedEdit>;
  readonly write: (edits: readonly StudyEdit[]) => Promise<void>;
  /** The edits in force have changed. */
  readonly invalidate: () => void;
}

/** Makes one file's changes one after the other, so that each is planned on what those before it have left. */
export class ChangeQueue {
  /** Resolves when the save that is under way has ended. */
  saving: Promise<unknown> | undefined;
  private last: Promise<unknown> = Promise.resolve();
  /** Changes that are in force, but are not to be saved yet. */
  private trial: PlannedEdit[] = [];

  constructor(
    private readonly history: EditHistory,
    private readonly target: ChangeTarget,
  ) {}

  /** Those in force that the study file does not hold. */
  get edits(): StudyEdit[] {
    return [...this.history.unsaved, ...this.trial.map(({ edit }) => edit)];
  }

  get hasFailedToSave(): boolean {
    return this.history.unsaved.length > 0 && !this.saving;
  }

  change(change: Change): Promise<void> {
    return this.inTurn(async () => this.save(await this.target.plan(change)));
  }

  tryOut(work: Parameters<Session['tryOut']>[0]): Promise<void> {
    return this.inTurn(async () => {
      const steps = this.trial;
      let isKept = false;
      try {
        isKept = await work(async (change) => {
          steps.push(await this.target.plan(change));
          this.target.invalidate();
        });
      } finally {
        this.trial = [];
        if (steps.length > 0 && !isKept) this.target.invalidate();
      }
      if (!isKept || steps.length === 0) return;
      const [edits, undos] = [steps.map(({ edit }) => edit), steps.map(({ undo }) => undo)];
      await this.save({ edit: mergeEdits(edits), undo: mergeEdits(undos.reverse()) });
    });
  }

  undo(): Promise<boolean> {
    return this.inTurn(async () => {
      const edit = this.history.takeUndo();
      if (edit) await this.save({ edit });
      return edit !== undefined;
    });
  }

  saveAgain(): Promise<void> {
    return this.inTurn(() => this.save());
  }

  private async save(step?: Partial<PlannedEdit>): Promise<void> {
    const saved = this.write(step);
    this.saving = saved.catch(() => undefined);
    try {
      await saved;
    } catch (error) {
      throw new Error(`${messageOf(error)} Your change is in force, and VS Code keeps it until it can be saved.`, {
        cause: error,
      });
    } finally {
      this.saving = undefined;
      this.target.invalidate();
    }
  }

  /** The edit is backed up before the study file is written, so that no failure can lose it. */
  private async write({ edit, undo }: Partial<PlannedEdit> = {}): Promise<void> {
    if (edit) await this.history.add(edit, undo);
    const { unsaved } = this.history;
    if (unsaved.length > 0) await this.target.write(unsaved);
    await this.history.markSaved();
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.last.then(work);
    this.last = done.catch(() => undefined);
    return done;
  }
}
