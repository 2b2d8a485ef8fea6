import path from 'node:path';
import * as vscode from 'vscode';
import { isWithin } from '../../study/workspace/result-files';
import { FAMILY_FILE_SUFFIX, keepsChoices } from '../../study/study-file/path';
import type { SessionRegistry } from './registry';

/** Network file systems send no events when another machine writes, so the files are also polled. */
const POLL_MS = 2000;

export function watch(pattern: vscode.GlobPattern, onEvent: (uri: vscode.Uri) => void): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(pattern);
  return vscode.Disposable.from(
    watcher,
    watcher.onDidChange(onEvent),
    watcher.onDidCreate(onEvent),
    watcher.onDidDelete(onEvent),
  );
}

/** Tells sessions when anything that they rest on changes: on disk, in an editor or in the settings. */
export function watchSessions(registry: SessionRegistry): vscode.Disposable {
  const folders = new Map<string, vscode.Disposable>();
  const restingOn = ({ scheme, fsPath }: vscode.Uri): SessionRegistry['all'] =>
    scheme === 'file' ? registry.all.filter((session) => session.restsOn(fsPath)) : [];

  const updateFolders = (): void => {
    const wanted = new Set(registry.all.flatMap((session) => session.files.map((file) => path.dirname(file))));
    for (const [folder, watcher] of folders) if (!wanted.has(folder) && folders.delete(folder)) watcher.dispose();
    for (const folder of wanted) {
      if (folders.has(folder)) continue;
      const pattern = new vscode.RelativePattern(vscode.Uri.file(folder), '*');
      folders.set(
        folder,
        watch(pattern, (uri) => restingOn(uri).forEach((session) => void session.verify(uri.fsPath))),
      );
    }
  };
  const onEdit = ({ uri }: vscode.TextDocument): void => {
    if (!keepsChoices(uri.fsPath)) restingOn(uri).forEach((session) => session.invalidate());
  };
  const poll = setInterval(() => {
    for (const session of registry.all) void session.verify().then(() => session.lookForBatches());
  }, POLL_MS);
  // A family file can come to list a file that does not rest on it yet.
  const onFamily = ({ fsPath }: vscode.Uri): void => {
    for (const session of registry.all)
      if (!session.restsOn(fsPath) && isWithin(path.dirname(fsPath), session.uri.fsPath)) session.invalidate();
  };

  return vscode.Disposable.from(
    registry.onDidChange(updateFolders),
    watch(`**/*${FAMILY_FILE_SUFFIX}`, onFamily),
    vscode.workspace.onDidGrantWorkspaceTrust(() => registry.all.forEach((session) => session.invalidate())),
    vscode.workspace.onDidChangeTextDocument(
      ({ document, contentChanges }) => contentChanges.length > 0 && onEdit(document),
    ),
    vscode.workspace.onDidCloseTextDocument((document) => document.isDirty && onEdit(document)),
    vscode.workspace.onDidChangeConfiguration((event) => {
      for (const session of registry.all)
        if (event.affectsConfiguration('permlens.defaults', session.uri)) session.invalidate();
    }),
    new vscode.Disposable(() => {
      clearInterval(poll);
      for (const watcher of folders.values()) watcher.dispose();
    }),
  );
}
