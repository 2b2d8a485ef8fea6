import * as vscode from 'vscode';
import { hasStudyFile } from '../../study/workspace/result-files';
import { inWorker } from '../../worker/study-client';
import { CHOICE_FILES } from '../../study/study-file/path';
import { EXCLUDED_FILES } from '../files-view/workspace-index';
import { messageOf, plain } from '../plain-text';
import type { Services } from '../types';

async function follow({ context }: Services, { files }: vscode.FileRenameEvent): Promise<string[]> {
  const moves = files
    .filter(({ oldUri, newUri }) => oldUri.scheme === 'file' && newUri.scheme === 'file')
    .map(({ oldUri, newUri }) => ({ from: oldUri.fsPath, to: newUri.fsPath }));
  const known = (await vscode.workspace.findFiles(CHOICE_FILES, EXCLUDED_FILES)).map(({ fsPath }) => fsPath);
  if (known.length === 0 && !(await Promise.all(moves.map(({ from }) => hasStudyFile(from)))).includes(true)) return [];
  return inWorker(context.asAbsolutePath('dist'), (api) => api.followMoves(moves, known));
}

/** Makes study files follow what is renamed or moved in VS Code, one rename after the other. */
export function followRenames(services: Services): vscode.Disposable {
  let last = Promise.resolve();
  return vscode.workspace.onDidRenameFiles((event) => {
    last = last.then(async () => {
      const problems = await follow(services, event).catch((error: unknown) => [messageOf(error)]);
      if (problems.length > 0)
        void vscode.window.showWarningMessage(plain(`A study file could not follow the move. ${problems[0]}`));
    });
  });
}
