import path from 'node:path';
import * as vscode from 'vscode';
import { isStudyFile } from '../../study/study-file/path';
import { plain } from '../plain-text';

const DATA_FILE = /\.(csv|tsv|txt|dat|gz|npy|npz|rds|rdata|rda|mat|parquet|xlsx|jsonl?|edb|all|best)$/i;
const LIKELY_NULL = /null|perm|h0|max|edb/i;
const MOST_LISTED = 200;
const TYPED = { label: '$(edit) Type the observed values…' };
const BROWSE = { label: '$(folder-opened) Browse…' };

const typeValues = (title: string): Thenable<string | undefined> =>
  vscode.window.showInputBox({
    title,
    prompt: 'The observed value, or one for each test with spaces between.',
    ignoreFocusOut: true,
  });

/** A file beside the opened one or elsewhere, or the observed values as typed. */
export async function pickCompanion(
  opened: vscode.Uri,
  role: 'null' | 'observed',
): Promise<vscode.Uri | string | undefined> {
  const title = role === 'null' ? 'Attach permutation statistics' : 'Attach observed values';
  const folder = vscode.Uri.joinPath(opened, '..');
  const names = (await vscode.workspace.fs.readDirectory(folder))
    .map(([name]) => name)
    .filter((name) => DATA_FILE.test(name) && !isStudyFile(name) && name !== path.basename(opened.fsPath))
    .sort((a, b) => Number(LIKELY_NULL.test(b)) - Number(LIKELY_NULL.test(a)) || a.localeCompare(b));
  const files = names.slice(0, MOST_LISTED).map((name) => ({ label: plain(name), name }));
  const items: (vscode.QuickPickItem & { name?: string })[] = [
    ...(role === 'observed' ? [TYPED] : []),
    ...files,
    BROWSE,
  ];
  const picked = await vscode.window.showQuickPick(items, {
    title,
    placeHolder: 'Tests are matched by name, else in order',
    ignoreFocusOut: true,
  });
  if (picked === TYPED) return (await typeValues(title)) || undefined;
  if (picked === BROWSE)
    return (await vscode.window.showOpenDialog({ title, defaultUri: folder, openLabel: 'Attach' }))?.[0];
  return picked?.name === undefined ? undefined : vscode.Uri.joinPath(folder, picked.name);
}
