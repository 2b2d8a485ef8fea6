import path from 'node:path';
import * as vscode from 'vscode';
import { plural } from '../../study/notation';
import {
  browseItem,
  dataFilesBeside,
  fileItem,
  fileItems,
  type PickerItem,
  pickFrom,
  pickSeveral,
} from './file-picker';

const LIKELY_NULL = /null|perm|h0|max|edb|batch/i;
const typeText = async (title: string, prompt: string): Promise<string | undefined> =>
  (await vscode.window.showInputBox({ title, prompt, ignoreFocusOut: true }))?.trim() || undefined;

/** A pattern for each set of files whose names differ only in their last number. */
function patternsAmong(files: readonly string[]): PickerItem[] {
  const counts = new Map<string, number>();
  for (const file of files.filter((each) => !/[*?[\](){}!]/.test(path.basename(each)))) {
    const pattern = path.join(path.dirname(file), path.basename(file).replace(/\d+(?=\D*$)/, '*'));
    counts.set(pattern, (counts.get(pattern) ?? 0) + 1);
  }
  return [...counts]
    .filter(([, count]) => count > 1)
    .map(([pattern, count]) => ({
      ...fileItem(pattern),
      description: `${plural(count, 'file')}, and any that come later`,
    }));
}

/** Paths of files, patterns or folders, or the observed values as typed. */
export async function pickCompanion(
  { fsPath: opened }: vscode.Uri,
  role: 'null' | 'observed',
  title: string,
): Promise<string[] | string | undefined> {
  const files = (await dataFilesBeside(opened, LIKELY_NULL)).filter((file) => file !== opened);
  const typed = {
    label: '$(edit) Type the observed values…',
    choose: () => typeText(title, 'The observed value, or one for each test with spaces between.'),
  };
  const several = { label: '$(files) Several files…', choose: () => pickSeveral(files, title) };
  const pattern: PickerItem = {
    label: '$(regex) A pattern or a folder…',
    description: 'also counts files that come later',
    choose: async () => {
      const text = await typeText(title, 'Such as batches/perm_*.npy, from the folder of the result file.');
      return text === undefined ? undefined : [path.resolve(path.dirname(opened), text)];
    },
  };
  const browse = browseItem(opened, { title, openLabel: 'Attach', canSelectMany: role === 'null' });
  const items =
    role === 'observed'
      ? [typed, ...fileItems(files), browse]
      : [...patternsAmong(files), ...fileItems(files), several, pattern, browse];
  return pickFrom<string[] | string>(items, { title, placeHolder: 'Tests are matched by name, else in order' });
}
