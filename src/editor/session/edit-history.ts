import { randomUUID } from 'node:crypto';
import type * as vscode from 'vscode';
import type { StudyEdit } from '../../study/study-file/edit';

const MOST_UNDOS = 50;

interface Pending {
  readonly id: string;
  readonly edit: StudyEdit;
}

/** One file's edits: those that can be undone, and those that the study file does not hold yet. */
export class EditHistory {
  private readonly undos: StudyEdit[] = [];
  private readonly key: string;
  private pending: readonly Pending[];

  /** Unsaved edits are backed up in VS Code's own storage, so that they outlive the window. Other windows write there too. */
  constructor(
    private readonly storage: vscode.Memento,
    file: string,
  ) {
    this.key = `unsavedEdits:${file}`;
    this.pending = this.backup;
  }

  get unsaved(): readonly StudyEdit[] {
    return this.pending.map(({ edit }) => edit);
  }

  async add(edit: StudyEdit, undo?: StudyEdit): Promise<void> {
    if (undo && this.undos.push(undo) > MOST_UNDOS) this.undos.shift();
    const entry = { id: randomUUID(), edit };
    this.pending = [...this.pending, entry];
    await this.storage.update(this.key, [...this.backup, entry]);
  }

  async markSaved(): Promise<void> {
    const saved = new Set(this.pending.map(({ id }) => id));
    const others = this.backup.filter(({ id }) => !saved.has(id));
    this.pending = [];
    await this.storage.update(this.key, others.length > 0 ? others : undefined);
  }

  takeUndo(): StudyEdit | undefined {
    return this.undos.pop();
  }

  private get backup(): readonly Pending[] {
    return this.storage.get<Pending[]>(this.key, []);
  }
}
