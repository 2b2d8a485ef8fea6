import * as vscode from 'vscode';
import { Debouncer } from '../debounce';
import { summaryOf } from '../session/states';
import type { Sessions } from '../types';

const LONG_LINE = 1000;

/** An unwrapped view always ends at the end of a line. */
function isWrapped({ document, visibleRanges }: vscode.TextEditor): boolean {
  const end = visibleRanges.at(-1)?.end;
  if (!end || end.line >= document.lineCount) return false;
  const { length } = document.lineAt(end.line).text;
  return length > LONG_LINE && end.character < length;
}

/** VS Code wraps very long lines whatever the settings say, and one test's row then fills the screen. */
export function unwrapWideFiles(sessions: Sessions): vscode.Disposable {
  // Once a document, so that a user who wraps it again is left alone.
  const unwrapped = new WeakSet<vscode.TextDocument>();
  const check = new Debouncer(() => {
    const editor = vscode.window.activeTextEditor;
    const session = editor && sessions.find(editor.document.uri);
    if (!editor || !session || !summaryOf(session) || unwrapped.has(editor.document) || !isWrapped(editor)) return;
    unwrapped.add(editor.document);
    void vscode.commands.executeCommand('editor.action.toggleWordWrap');
  }, 100);
  const schedule = (): void => check.schedule();
  return vscode.Disposable.from(
    check,
    sessions.onDidChange(schedule),
    vscode.window.onDidChangeActiveTextEditor(schedule),
    vscode.window.onDidChangeTextEditorVisibleRanges(schedule),
    // VS Code forgets the toggle with the document's last tab, but keeps the document.
    vscode.window.tabGroups.onDidChangeTabs(() => {
      for (const document of vscode.workspace.textDocuments)
        if (!sessions.find(document.uri)) unwrapped.delete(document);
    }),
  );
}
