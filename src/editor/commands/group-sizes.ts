import path from 'node:path';
import * as vscode from 'vscode';
import { formatCount } from '../../study/notation';
import type { ResolvedTarget } from '../command';
import { readDesign } from '../pickers/typed-design';
import { plain } from '../plain-text';
import { isFitted, summaryOf } from '../session/states';
import type { Services } from '../types';

const ASKED = 'permlens.askedForGroupSizes';
const HOW = 'Such as 12, 15. For a paired test, 12 pairs.';

export async function setGroupSizes(_services: Services, { session }: ResolvedTarget): Promise<void> {
  const { groupSizes, pairs, sampleSize } = summaryOf(session)?.settings ?? {};
  const text = await vscode.window.showInputBox({
    ignoreFocusOut: true,
    title: 'How many samples are in each group?',
    prompt: HOW,
    value: groupSizes ?? (pairs === undefined ? sampleSize?.toString() : `${pairs} pairs`),
    validateInput: (typed) => {
      const design = readDesign(typed);
      return design ? { message: design.meaning, severity: vscode.InputBoxValidationSeverity.Info } : HOW;
    },
  });
  const design = text === undefined ? undefined : readDesign(text);
  if (design) await session.configure(design.patch);
}

/** Asks once for each file, and only about the one that the user is looking at. */
async function askOnce({ context, focus }: Services): Promise<void> {
  const session = focus.current?.session;
  const count = session && isFitted(session.state) && summaryOf(session)?.warned['assumed-sample-size'];
  if (!session || !count) return;
  const asked = context.workspaceState.get<string[]>(ASKED, []);
  // The files of a family come from one study, so one question serves them all.
  const files = [session.uri.fsPath, ...(summaryOf(session)?.family?.files ?? [])];
  if (files.some((file) => asked.includes(file))) return;
  void context.workspaceState.update(ASKED, [...new Set([...asked, ...files])]);
  const what = count === 1 ? 'One p-value depends' : `${formatCount(count)} p-values depend`;
  const message = plain(`${what} on the group sizes of ${path.basename(session.uri.fsPath)}.`);
  if (await vscode.window.showInformationMessage(message, 'Set Group Sizes…'))
    await vscode.commands.executeCommand('permlens.setGroupSizes', session.uri);
}

export function askForGroupSizes(services: Services): vscode.Disposable {
  const ask = (): void => void askOnce(services);
  return vscode.Disposable.from(services.focus.onDidChange(ask), services.sessions.onDidChange(ask));
}
