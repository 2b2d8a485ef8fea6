import path from 'node:path';
import * as vscode from 'vscode';
import type { Computation } from '../../study/computed/types';
import { ENOUGH_TO_COUNT } from '../../study/computed/types';
import type { StudySummary } from '../../study/types';
import { registerCommand, type ResolvedTarget } from '../command';
import { dataFilesBeside } from '../pickers/companion-picker';
import { pickAnswer } from '../pickers/question-picker';
import { plain } from '../plain-text';
import { Refusal } from '../refusal';
import { allow } from '../session/access';
import { isFitted, requireResults, summaryOf, until } from '../session/states';
import type { Services, Session } from '../types';
import { requireTest } from './targets';

const LIKELY_SHEET = /sample|label|meta|pheno|design|group|coldata/i;
const LIKELY_DATA = /data|count|expr|matrix|abundance|otu|asv/i;
const MOST_LISTED = 200;
const BROWSE = { label: '$(folder-opened) Browse…', name: undefined };

async function pickFile(
  { path: opened, companion }: StudySummary,
  title: string,
  placeHolder: string,
  likely: RegExp,
): Promise<string | undefined> {
  const folder = path.dirname(opened);
  const names = (await dataFilesBeside(vscode.Uri.file(opened)))
    .filter((name) => ![opened, companion?.path].includes(path.join(folder, name)))
    .sort((a, b) => Number(likely.test(b)) - Number(likely.test(a)));
  const items = [...names.slice(0, MOST_LISTED).map((name) => ({ label: plain(name), name })), BROWSE];
  const picked = await vscode.window.showQuickPick(items, { title, placeHolder, ignoreFocusOut: true });
  if (picked?.name !== undefined) return path.join(folder, picked.name);
  return picked && (await vscode.window.showOpenDialog({ title, defaultUri: vscode.Uri.file(folder) }))?.[0].fsPath;
}

async function pickRawData({ context }: Services, summary: StudySummary): Promise<StudySummary['rawData']> {
  const data = await pickFile(
    summary,
    'Compute from raw data (1/2): the data',
    'Features × samples, either way round, as they were tested',
    LIKELY_DATA,
  );
  const labels =
    data &&
    (await pickFile(
      summary,
      'Compute from raw data (2/2): the sample sheet',
      'Each row is one sample, with its name and its label',
      LIKELY_SHEET,
    ));
  if (!data || !labels) return undefined;
  await allow(context.workspaceState, [data, labels]);
  return { data, labels };
}

async function pickBlocks({ blockColumns }: Computation): Promise<string | undefined> {
  if (blockColumns.length === 0) return undefined;
  const items = [
    ...blockColumns.map((name) => ({ label: plain(name), name })),
    { label: 'None of these', name: undefined },
  ];
  const title = 'The file was not permuted freely. Within the blocks of which column?';
  return (await vscode.window.showQuickPick(items, { title, ignoreFocusOut: true }))?.name;
}

/** Puts each question until the test is recognised. False if the user gives up; rejects if the data are of no use. */
async function recognise(session: Session, change: Session['change']): Promise<boolean> {
  for (;;) {
    await until(session, (state) => isFitted(state) || (state.kind === 'ready' && state.summary.isComputing === true));
    const { state } = session;
    if (state.kind === 'failed') {
      const { failure } = state;
      if (failure.kind !== 'ambiguous') throw new Error(`Not computed. ${failure.message}`);
      const answer = await pickAnswer(failure.question);
      if (typeof answer !== 'string') return false;
      await change({ kind: 'settings', patch: { [failure.question.option]: answer } });
      continue;
    }
    const computation = summaryOf(session)?.computations?.[0];
    if (!computation?.mismatch) return state.kind === 'ready';
    const blockColumn = await pickBlocks(computation);
    if (blockColumn === undefined) throw new Error(`Not computed. ${computation.mismatch}`);
    await change({ kind: 'settings', patch: { blockColumn } });
  }
}

/** Nothing is saved until the raw data have reproduced the file. Without `indices`, it is the whole file. */
async function compute(
  services: Services,
  { session, version }: ResolvedTarget,
  indices: readonly number[],
): Promise<void> {
  const summary = await requireResults(session);
  if (indices.length > 0 && version !== summary.version) throw new Error('The file has changed. Try again.');
  const tests = await Promise.all(indices.map((index) => requireTest(session, index)));
  if (tests.length > 0 && tests.every(({ exceeding, status }) => exceeding >= ENOUGH_TO_COUNT || status === 'exact'))
    throw new Refusal('There is nothing to compute: the permutations count this p well enough.');
  const paths = summary.rawData ?? (await pickRawData(services, summary));
  if (!paths) return;
  await session.tryOut(async (change) => {
    await change({ kind: 'compute', paths, tests: tests.length > 0 ? tests.map(({ id }) => id) : undefined });
    return recognise(session, change);
  });
}

export function registerRawDataCommands(services: Services): void {
  registerCommand(services, 'permlens.computeFromRawData', (target) => compute(services, target, target.indices));
  registerCommand(services, 'permlens.computeAll', (target) => compute(services, target, []));
  registerCommand(services, 'permlens.detachRawData', ({ session }) => session.change({ kind: 'detach-raw-data' }));
}
