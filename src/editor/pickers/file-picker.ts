import path from 'node:path';
import * as vscode from 'vscode';
import { isWorthListing, inNaturalOrder } from '../../study/workspace/result-files';
import { keepsChoices } from '../../study/study-file/path';
import { plain } from '../plain-text';

const MOST_LISTED = 200;

/** An entry of a list, which may ask on before it has its result. */
export interface PickerItem<Result = string[]> extends vscode.QuickPickItem {
  readonly choose: () => Result | Thenable<Result | undefined>;
}

/** The data files in a file's folder, itself included. Those whose names are `likely` come first. */
export async function dataFilesBeside(file: string, likely?: RegExp): Promise<string[]> {
  const entries = await vscode.workspace.fs.readDirectory(vscode.Uri.file(path.dirname(file)));
  return entries
    .map(([name]) => name)
    .filter((name) => isWorthListing(name) && !keepsChoices(name))
    .sort((a, b) => Number(likely?.test(b)) - Number(likely?.test(a)) || inNaturalOrder(a, b))
    .map((name) => path.join(path.dirname(file), name));
}

export const fileItem = (file: string, label: string = path.basename(file)): PickerItem => ({
  label: plain(label),
  choose: () => [file],
});

export const fileItems = (files: readonly string[]): PickerItem[] =>
  files.slice(0, MOST_LISTED).map((file) => fileItem(file));

export const browseItem = (beside: string, options: vscode.OpenDialogOptions): PickerItem => ({
  label: '$(folder-opened) Browse…',
  choose: async () =>
    (await vscode.window.showOpenDialog({ ...options, defaultUri: vscode.Uri.file(path.dirname(beside)) }))?.map(
      ({ fsPath }) => fsPath,
    ),
});

export const pickFrom = async <Result>(
  items: readonly PickerItem<Result>[],
  options: vscode.QuickPickOptions,
): Promise<Result | undefined> =>
  (await vscode.window.showQuickPick(items, { ...options, ignoreFocusOut: true }))?.choose();

export async function pickSeveral(files: readonly string[], title: string): Promise<string[] | undefined> {
  const items = files.map((file) => ({ ...fileItem(file), file }));
  const picked = await vscode.window.showQuickPick(items, { title, canPickMany: true, ignoreFocusOut: true });
  return picked?.length ? picked.map(({ file }) => file) : undefined;
}
