import { setImmediate as nextTurn } from 'node:timers/promises';
import * as vscode from 'vscode';
import { isStudyFile } from '../../study/study-file/path';

const SLICE_LENGTH = 2 ** 20;

/** The settings that the user has set; VS Code's filled-in defaults would override a preset. */
export function editorSettings(uri: vscode.Uri): object {
  const levels = vscode.workspace.getConfiguration('permlens', uri).inspect<object>('defaults');
  return { bounds: true, ...levels?.globalValue, ...levels?.workspaceValue, ...levels?.workspaceFolderValue };
}

/** In slices, so that a large document never stalls the extension host. */
async function encode(document: vscode.TextDocument): Promise<Uint8Array> {
  const parts: Buffer[] = [];
  let slice = '';
  for (let line = 0; line < document.lineCount; line++) {
    slice += (line ? '\n' : '') + document.lineAt(line).text;
    if (slice.length < SLICE_LENGTH) continue;
    parts.push(Buffer.from(slice));
    slice = '';
    await nextTurn();
  }
  return Buffer.concat([...parts, Buffer.from(slice)]);
}

export const dirtyDocuments = (concerns: (file: string) => boolean): vscode.TextDocument[] =>
  vscode.workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && uri.scheme === 'file' && concerns(uri.fsPath) && !isStudyFile(uri.fsPath));

/** The contents of those of these files that have unsaved edits. */
export async function unsavedContents(concerns: (file: string) => boolean): Promise<Map<string, Uint8Array>> {
  const dirty = dirtyDocuments(concerns);
  return new Map(await Promise.all(dirty.map(async (document) => [document.uri.fsPath, await encode(document)] as const)));
}
