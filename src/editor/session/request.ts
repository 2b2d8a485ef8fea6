import { setImmediate as nextTurn } from 'node:timers/promises';
import * as vscode from 'vscode';
import { keepsChoices } from '../../study/study-file/path';

const SLICE_BYTES = 2 ** 20;

/** The settings that the user has set; VS Code's filled-in defaults would override a preset. */
export function editorSettings(uri: vscode.Uri): object {
  const levels = vscode.workspace.getConfiguration('permlens', uri).inspect<object>('defaults');
  return { bounds: true, ...levels?.globalValue, ...levels?.workspaceValue, ...levels?.workspaceFolderValue };
}

/** In slices and into shared memory, so that neither encoding nor sending a large document stalls the extension host. */
async function encode(document: vscode.TextDocument): Promise<Uint8Array> {
  // Room for the longest that UTF-8 can get; pages that stay unwritten cost nothing.
  const bytes = Buffer.from(new SharedArrayBuffer(3 * document.offsetAt(new vscode.Position(document.lineCount, 0))));
  let length = 0;
  let nextPause = SLICE_BYTES;
  for (let line = 0; line < document.lineCount; line++) {
    length += bytes.write((line ? '\n' : '') + document.lineAt(line).text, length);
    if (length < nextPause) continue;
    nextPause = length + SLICE_BYTES;
    await nextTurn();
  }
  return bytes.subarray(0, length);
}

export const dirtyDocuments = (concerns: (file: string) => boolean): vscode.TextDocument[] =>
  vscode.workspace.textDocuments.filter(
    ({ isDirty, uri }) => isDirty && uri.scheme === 'file' && concerns(uri.fsPath) && !keepsChoices(uri.fsPath),
  );

/** The contents of those of these files that have unsaved edits. */
export async function unsavedContents(concerns: (file: string) => boolean): Promise<Map<string, Uint8Array>> {
  const dirty = dirtyDocuments(concerns);
  return new Map(
    await Promise.all(dirty.map(async (document) => [document.uri.fsPath, await encode(document)] as const)),
  );
}
