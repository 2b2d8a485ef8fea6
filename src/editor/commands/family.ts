import path from 'node:path';
import * as vscode from 'vscode';
import { inWorker } from '../../study/run/study-client';
import { FAMILY_FILE_SUFFIX, keepsChoices } from '../../study/study-file/path';
import { registerPlainCommand } from '../command';
import { dataFilesBeside, pickSeveral } from '../pickers/companion-picker';
import type { Services } from '../types';

const TITLE = 'Adjust together';

/** The Explorer gives addresses, and the Result Files view entries that have one. */
const filesIn = (selection: unknown): string[] =>
  [selection]
    .flat()
    .map((item) => (typeof item === 'object' && item !== null && 'uri' in item ? item.uri : item))
    .filter((uri) => uri instanceof vscode.Uri)
    .map(({ fsPath }) => fsPath)
    .filter((file) => !keepsChoices(file));

async function pickBeside(uri: vscode.Uri | undefined): Promise<string[] | undefined> {
  if (uri?.scheme !== 'file') throw new Error('Select the result files in the Explorer, or open one of them first.');
  return pickSeveral(path.dirname(uri.fsPath), await dataFilesBeside(uri), `${TITLE}: choose the result files`);
}

async function adjustTogether(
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
  if (files.length < 2) throw new Error('A family needs at least two result files.');
  const name = await vscode.window.showInputBox({
    title: `${TITLE}: ${files.length} files`,
    prompt: `A name for the family. It is kept in a ${FAMILY_FILE_SUFFIX} file; delete that to part them again.`,
    value: 'study',
    validateInput: (typed) => (/^[^\\/:*?"<>|]+$/.test(typed.trim()) ? undefined : 'It must be usable as a file name.'),
    ignoreFocusOut: true,
  });
  if (name === undefined) return;
  const family = await inWorker(context.asAbsolutePath('dist'), (api) => api.createFamily(name.trim(), files));
  await Promise.all(files.flatMap((file) => sessions.find(vscode.Uri.file(file))?.reanalyze() ?? []));
  await vscode.commands.executeCommand('permlens.openOverview', vscode.Uri.file(family));
}

export function registerFamilyCommand(services: Services): void {
  registerPlainCommand(services, 'permlens.adjustTogether', (clicked, selection) =>
    adjustTogether(services, clicked, selection),
  );
}
