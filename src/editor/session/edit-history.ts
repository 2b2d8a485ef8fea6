import type * as vscode from 'vscode';
import type { StudyEdit } from '../../study/study-file/edit';

const MOST_UNDOS = 50;

/** One file's edits: those that can be undone, and those that the study file does not hold yet. */
export class EditHistory {
  private readonly undos: StudyEdit[] = [];
  private readonly key: string;

  /** Unsaved edits are kept in VS Code's own storage, so that they outlive the window. */
  constructor(private readonly storage: vscode.Memento, file: string) {
    this.key = `unsavedEdits:${file}`;
  }

  get unsaved(): readonly StudyEdit[] {
    return this.storage.get<StudyEdit[]>(this.key, []);
  }

  async add(edit: StudyEdit, undo?: StudyEdit): Promise<void> {
    if (undo && this.undos.push(undo) > MOST_UNDOS) this.undos.shift();
    await this.storage.update(this.key, [...this.unsaved, edit]);
  }

  async markSaved(): Promise<void> {
    await this.storage.update(this.key, undefined);
  }

  takeUndo(): StudyEdit | undefined {
    return this.undos.pop();
  }
}
