import path from 'node:path';
import * as vscode from 'vscode';
import { isWithin } from '../study/workspace/result-files';

/** One entry of the setting `permlens.ignore`, at one of its levels. */
export interface IgnoreRule {
  readonly entry: string;
  /** The workspace folder that a relative entry starts from. */
  readonly folder: vscode.WorkspaceFolder | undefined;
  readonly level: vscode.ConfigurationTarget;
}

const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;

const settingsOf = (folder: IgnoreRule['folder']): vscode.WorkspaceConfiguration =>
  vscode.workspace.getConfiguration('permlens', folder?.uri ?? null);

/** VS Code lets a list at one level replace those at the others. Here they add up. */
function rulesIn(folder: IgnoreRule['folder']): IgnoreRule[] {
  const values = settingsOf(folder).inspect<unknown>('ignore');
  const levels = [
    [Global, values?.globalValue],
    // With a single folder, its settings are the workspace's.
    [Workspace, vscode.workspace.workspaceFile && values?.workspaceValue],
    [WorkspaceFolder, values?.workspaceFolderValue],
  ] as const;
  return levels.flatMap(([level, entries]) =>
    [entries].flat().flatMap((entry) => (typeof entry === 'string' && entry !== '' ? [{ entry, folder, level }] : [])),
  );
}

function covers({ entry, folder }: IgnoreRule, file: string): boolean {
  if (!folder && !path.isAbsolute(entry)) return false;
  return isWithin(path.resolve(folder?.uri.fsPath ?? '', entry), file);
}

export const rulesFor = (uri: vscode.Uri): IgnoreRule[] =>
  rulesIn(vscode.workspace.getWorkspaceFolder(uri)).filter((rule) => covers(rule, uri.fsPath));

export const isIgnored = (uri: vscode.Uri): boolean => rulesFor(uri).length > 0;

/** Each rule once, though the user's and the workspace's hold for every folder. */
export function allRules(): IgnoreRule[] {
  const folders = vscode.workspace.workspaceFolders ?? [];
  return [
    ...rulesIn(folders.at(0)),
    ...folders.slice(1).flatMap((folder) => rulesIn(folder).filter(({ level }) => level === WorkspaceFolder)),
  ];
}

async function rewrite({ folder, level }: IgnoreRule, change: (entries: string[]) => string[]): Promise<void> {
  const entries = change(rulesIn(folder).flatMap((rule) => (rule.level === level ? [rule.entry] : [])));
  await settingsOf(folder).update('ignore', entries.length > 0 ? entries : undefined, level);
}

/** A file or folder outside the workspace goes into the user's settings, with its whole path. */
export async function ignore(uri: vscode.Uri): Promise<IgnoreRule> {
  const folder = vscode.workspace.getWorkspaceFolder(uri);
  const entry = folder ? path.relative(folder.uri.fsPath, uri.fsPath).replaceAll(path.sep, '/') || '.' : uri.fsPath;
  const rule = { entry, folder, level: folder ? WorkspaceFolder : Global };
  await rewrite(rule, (entries) => [...new Set([...entries, entry])]);
  return rule;
}

export async function stopIgnoring(rules: readonly IgnoreRule[]): Promise<void> {
  for (const rule of rules) await rewrite(rule, (entries) => entries.filter((entry) => entry !== rule.entry));
}

export const onDidChangeIgnored = (listener: () => void): vscode.Disposable =>
  vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('permlens.ignore') && listener());
