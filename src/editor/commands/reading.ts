import path from 'node:path';
import * as vscode from 'vscode';
import { isStudyFile } from '../../study/study-file/path';
import { registerCommand, type ResolvedTarget } from '../command';
import { plain } from '../plain-text';
import { requireResults, until } from '../session/states';
import type { Services, Session } from '../types';

const DATA_FILE = /\.(csv|tsv|txt|dat|gz|npy|npz|rds|rdata|rda|mat|parquet|xlsx|jsonl?|edb|all|best)$/i;
const LIKELY_NULL = /null|perm|h0|max|edb/i;

const hasRead = (session: Session): Promise<void> => until(session, ({ kind }) => kind !== 'reading');

/** Puts each question that the reader has, until the file reads or the user gives up. */
async function answerQuestions(session: Session): Promise<void> {
  for (
    await hasRead(session);
    session.state.kind === 'failed' && session.state.failure.kind === 'ambiguous';
    await hasRead(session)
  ) {
    const { option, prompt, choices, preview } = session.state.failure.question;
    const previewLines = preview
      .split('\n')
      .filter(Boolean)
      .map((line) => ({ label: '', description: plain(line) }));
    const picked = await vscode.window.showQuickPick<vscode.QuickPickItem & { value?: string }>(
      [
        ...choices.map(({ value, label, detail }) => ({ label: plain(label), detail: detail && plain(detail), value })),
        { label: 'Preview', kind: vscode.QuickPickItemKind.Separator },
        ...previewLines,
      ],
      { title: plain(prompt), placeHolder: 'Your answer is kept in the study file', ignoreFocusOut: true },
    );
    if (!picked) return;
    if (picked.value !== undefined) await session.configure({ [option]: picked.value });
  }
}

async function pickCompanion({ uri }: Session, title: string): Promise<vscode.Uri | undefined> {
  const folder = vscode.Uri.joinPath(uri, '..');
  const names = (await vscode.workspace.fs.readDirectory(folder))
    .map(([name]) => name)
    .filter((name) => DATA_FILE.test(name) && !isStudyFile(name) && name !== path.basename(uri.fsPath))
    .sort((a, b) => Number(LIKELY_NULL.test(b)) - Number(LIKELY_NULL.test(a)) || a.localeCompare(b));
  const items = [
    ...names.slice(0, 200).map((name) => ({ label: plain(name), name })),
    { label: '$(folder-opened) Browse…', name: undefined },
  ];
  const picked = await vscode.window.showQuickPick(items, {
    title,
    placeHolder: 'Tests are matched by name, else in order',
    ignoreFocusOut: true,
  });
  if (!picked) return undefined;
  return picked.name
    ? vscode.Uri.joinPath(folder, picked.name)
    : (await vscode.window.showOpenDialog({ title, defaultUri: folder, openLabel: 'Attach' }))?.[0];
}

async function attach({ session }: ResolvedTarget, given: unknown): Promise<void> {
  await hasRead(session);
  const { state } = session;
  const role =
    state.kind === 'failed' && state.failure.kind === 'companion'
      ? state.failure.role
      : (state.kind === 'ready' && state.summary.companion?.role) || 'null';
  const file =
    given instanceof vscode.Uri
      ? given
      : await pickCompanion(session, role === 'null' ? 'Attach permutation statistics' : 'Attach observed values');
  if (!file) return;
  await session.change({ kind: 'companion', companion: { role, path: file.fsPath } });
  await answerQuestions(session);
  if (session.state.kind === 'failed' && session.state.failure.kind !== 'ambiguous') {
    const { message } = session.state.failure;
    await session.undo();
    throw new Error(`Not attached. ${message}`);
  }
}

async function reanalyze({ session }: ResolvedTarget): Promise<void> {
  await session.reanalyze();
  await answerQuestions(session);
  const { state } = session;
  if (state.kind === 'failed' && state.failure.kind === 'companion') return attach({ session, indices: [] }, undefined);
  if (state.kind === 'failed' && state.failure.kind !== 'ambiguous') throw new Error(state.failure.message);
}

async function copySnippet({ session }: ResolvedTarget): Promise<void> {
  const snippets = (await requireResults(session)).info.snippets ?? [];
  if (snippets.length === 0) throw new Error('There is no export code for this file.');
  const items = snippets.map(({ language, code }) => ({ label: language, detail: plain(code), code }));
  const picked =
    items.length === 1
      ? items[0]
      : await vscode.window.showQuickPick(items, { title: 'Copy code that exports the null' });
  if (!picked) return;
  await vscode.env.clipboard.writeText(picked.code);
  void vscode.window.showInformationMessage(
    `Copied the ${picked.label} code. Run it where you ran the tests, then attach the file that it writes.`,
  );
}

export function registerReadingCommands(services: Services): void {
  registerCommand(services, 'permlens.attachNull', attach);
  registerCommand(services, 'permlens.detachCompanion', ({ session }) =>
    session.change({ kind: 'companion', companion: undefined }),
  );
  registerCommand(services, 'permlens.answerQuestion', ({ session }) => answerQuestions(session));
  registerCommand(services, 'permlens.copySnippet', copySnippet);
  registerCommand(services, 'permlens.reanalyze', reanalyze);
  registerCommand(services, 'permlens.cancel', ({ session }) => session.cancel());
}
