import path from 'node:path';
import * as vscode from 'vscode';
import { isWithin } from '../../study/workspace/result-files';
import type { StudyRequest } from '../../study/source/setup';

const ALLOWED = 'allowedOutsideWorkspace';

/** What a study may read. A workspace that is not trusted could have come with a study file that points at private data. */
export function accessFor(storage: vscode.Memento, file: string): StudyRequest['access'] {
  if (vscode.workspace.isTrusted) return undefined;
  const roots = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
  return {
    roots: roots.some((root) => isWithin(root, file)) ? roots : [...roots, path.dirname(file)],
    allowed: storage.get<string[]>(ALLOWED, []),
  };
}

/** For paths that the user has picked or agreed to. */
export async function allow(storage: vscode.Memento, paths: readonly string[]): Promise<void> {
  if (!vscode.workspace.isTrusted)
    await storage.update(ALLOWED, [...new Set([...storage.get<string[]>(ALLOWED, []), ...paths])]);
}
