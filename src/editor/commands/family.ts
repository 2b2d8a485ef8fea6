import * as vscode from 'vscode';
import { FAMILY_FILE_SUFFIX, keepsChoices } from '../../study/study-file/path';
import { inWorker } from '../../worker/study-client';
import { dataFilesBeside, pickSeveral } from '../pickers/file-picker';
import { Refusal } from '../refusal';
import type { Services } from '../types';
import { urisIn } from './targets';

const TITLE = 'Adjust together';

const filesIn = (selection: unknown): string[] =>
  urisIn(selection)
    .map(({ fsPath }) => fsPath)
    .filter((file) => !keepsChoices(file));

async function pickBeside(uri: vscode.Uri | undefined): Promise<string[] | undefined> {
  if (uri?.scheme !== 'file') throw new Refusal('Select the result files in the Explorer, or open one of them first.');
  return pickSeveral(await dataFilesBeside(uri.fsPath), `${TITLE}: choose the result files`);
}

export async function startFamily(
  { context, focus, sessions }: Services,
  clicked: unknown,
  selection: unknown,
): Promise<void> {
  const [selected, [first]] = [filesIn(selection), filesIn(clicked)];
  const near = first
    ? vscode.Uri.file(first)
    : (focus.current?.session.uri ?? vscode.window.activeTextEditor?.document.uri);
  const files = selected.length > 1 ? selected : await pickBeside(near);
  if (!files) return;
  if (files.length < 2) throw new Refusal('Choose at least two result files to adjust together.');
  const name = await vscode.window.showInputBox({
    title: `${TITLE}: ${files.length} files`,
    prompt: `A name for the family of files. Delete its ${FAMILY_FILE_SUFFIX} file to adjust them apart again.`,
    value: 'study',
    validateInput: (typed) => (/^[^\\/:*?"<>|]+$/.test(typed.trim()) ? undefined : 'It must be usable as a file name.'),
    ignoreFocusOut: true,
  });
  if (name === undefined) return;
  const family = await inWorker(context.asAbsolutePath('dist'), (api) => api.createFamily(name.trim(), files));
  await Promise.all(files.flatMap((file) => sessions.find(vscode.Uri.file(file))?.reanalyze() ?? []));
  await vscode.commands.executeCommand('permlens.openOverview', vscode.Uri.file(family));
}
