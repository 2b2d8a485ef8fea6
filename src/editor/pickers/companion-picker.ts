import path from 'node:path';
import * as vscode from 'vscode';
import { plural } from '../../study/format';
import { DATA_FILE, inNaturalOrder } from '../../study/result-files';
import { keepsChoices } from '../../study/study-file/path';
import { plain } from '../plain-text';

const LIKELY_NULL = /null|perm|h0|max|edb|batch/i;
const MOST_LISTED = 200;
const TYPED = { label: '$(edit) Type the observed values…' };
const SEVERAL = { label: '$(files) Several files…' };
const PATTERN = { label: '$(regex) A pattern or a folder…', description: 'also counts files that come later' };
const BROWSE = { label: '$(folder-opened) Browse…' };

type Item = vscode.QuickPickItem & { readonly name?: string };

const typeText = async (title: string, prompt: string): Promise<string | undefined> =>
  (await vscode.window.showInputBox({ title, prompt, ignoreFocusOut: true }))?.trim() || undefined;

/** The data files in a file's folder, itself included. */
export async function dataFilesBeside(file: vscode.Uri): Promise<string[]> {
  const entries = await vscode.workspace.fs.readDirectory(vscode.Uri.joinPath(file, '..'));
  return entries
    .map(([name]) => name)
    .filter((name) => DATA_FILE.test(name) && !keepsChoices(name))
    .sort(inNaturalOrder);
}

export async function pickSeveral(
  folder: string,
  names: readonly string[],
  title: string,
): Promise<string[] | undefined> {
  const items = names.map((name) => ({ label: plain(name), name }));
  const picked = await vscode.window.showQuickPick(items, { title, canPickMany: true, ignoreFocusOut: true });
  return picked?.length ? picked.map(({ name }) => path.join(folder, name)) : undefined;
}

/** A pattern for each set of names that differ only in their last number. */
function patternsAmong(names: readonly string[]): Item[] {
  const counts = new Map<string, number>();
  for (const name of names.filter((each) => !/[*?[\](){}!]/.test(each))) {
    const pattern = name.replace(/\d+(?=\D*$)/, '*');
    counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  }
  return [...counts]
    .filter(([, count]) => count > 1)
    .map(([name, count]) => ({
      label: plain(name),
      description: `${plural(count, 'file')}, and any that come later`,
      name,
    }));
}

/** Paths of files, patterns or folders, or the observed values as typed. */
export async function pickCompanion(
  opened: vscode.Uri,
  role: 'null' | 'observed',
  title: string,
): Promise<string[] | string | undefined> {
  const folder = path.dirname(opened.fsPath);
  const names = (await dataFilesBeside(opened))
    .filter((name) => name !== path.basename(opened.fsPath))
    .sort((a, b) => Number(LIKELY_NULL.test(b)) - Number(LIKELY_NULL.test(a)));
  const files = names.slice(0, MOST_LISTED).map((name) => ({ label: plain(name), name }));
  const items: Item[] =
    role === 'observed' ? [TYPED, ...files, BROWSE] : [...patternsAmong(names), ...files, SEVERAL, PATTERN, BROWSE];
  const picked = await vscode.window.showQuickPick(items, {
    title,
    placeHolder: 'Tests are matched by name, else in order',
    ignoreFocusOut: true,
  });
  if (picked === TYPED) return typeText(title, 'The observed value, or one for each test with spaces between.');
  if (picked === SEVERAL) return pickSeveral(folder, names, title);
  if (picked === BROWSE) {
    const options = { title, defaultUri: vscode.Uri.file(folder), openLabel: 'Attach', canSelectMany: role === 'null' };
    return (await vscode.window.showOpenDialog(options))?.map(({ fsPath }) => fsPath);
  }
  const name =
    picked === PATTERN
      ? await typeText(title, 'Such as batches/perm_*.npy, from the folder of the result file.')
      : picked?.name;
  return name === undefined ? undefined : [path.resolve(folder, name)];
}
