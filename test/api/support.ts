import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';

export const inWorkspace = (name: string) =>
  vscode.Uri.file(path.join(vscode.workspace.workspaceFolders[0].uri.fsPath, name));

/** Repeats a check until it passes, and throws its last failure if it never does. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  for (const deadline = Date.now() + 60_000; ; await sleep(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export async function open(name: string, contents?: string) {
  const uri = inWorkspace(name);
  if (contents !== undefined) fs.writeFileSync(uri.fsPath, contents);
  await vscode.window.showTextDocument(uri, { preview: false });
  return uri;
}

/** The titles of the lenses above a line, joined, or of all lenses. */
export async function lensText(uri: vscode.Uri, line?: number) {
  const lenses = await vscode.commands.executeCommand<vscode.CodeLens[]>('vscode.executeCodeLensProvider', uri);
  return lenses
    .filter(({ range }) => line === undefined || range.start.line === line)
    .map(({ command }) => command.title)
    .join(' | ');
}

export const problemsOf = (uri: vscode.Uri, code?: string) =>
  vscode.languages.getDiagnostics(uri).filter((entry) => entry.source === 'PermLens' && (!code || entry.code === code));

export const run = (command: string, ...args: unknown[]) =>
  vscode.commands.executeCommand(`permlens.${command}`, ...args);
