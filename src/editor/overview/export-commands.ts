import { basename, dirname, extname, join } from 'node:path';
import * as vscode from 'vscode';
import type { ExportFormat, ExportOptions } from '../../present/export/formats';
import type { StudySummary } from '../../present/summary/summary';
import type { CommandHandlers } from '../command';
import { plain } from '../plain-text';
import { Refusal } from '../refusal';
import type { Services, Session } from '../types';
import { askFinished, finishedSummary, unsavedNote } from './finished';

interface ExportKind extends vscode.QuickPickItem, Pick<ExportOptions, 'columns'> {
  readonly format: ExportFormat;
  /** Replaces the extension of the result file's name. */
  readonly suffix: string;
}

const OWN_COLUMNS = 'Your own columns, with all results added';
const REPORT: ExportKind = {
  format: 'html',
  suffix: '.report.html',
  label: 'HTML report',
  detail: 'Summary, plots and methods in one file',
};
const FRAGILE: ExportKind = {
  format: 'fragile',
  suffix: '.fragile.csv',
  label: 'Fragile tests',
  detail: 'Fragile tests and near misses, with the permutations that each needs',
};
const KINDS: readonly ExportKind[] = [
  {
    format: 'csv',
    columns: 'brief',
    suffix: '.to-report.csv',
    label: 'Table to report',
    detail: 'Your own columns, with only what to report and the grade, as CSV',
  },
  { format: 'csv', suffix: '.refined.csv', label: 'CSV', detail: OWN_COLUMNS },
  { format: 'tsv', suffix: '.refined.tsv', label: 'TSV', detail: OWN_COLUMNS },
  { format: 'json', suffix: '.refined.json', label: 'JSON', detail: 'Settings, results and findings, for scripts' },
  REPORT,
];

const hasOpenCalls = ({ counts }: StudySummary): boolean =>
  counts.nearMisses > 0 || counts.byGrade.fragile !== undefined;

function askWhere({ path }: StudySummary, { label, suffix }: ExportKind): Thenable<vscode.Uri | undefined> {
  const name = basename(path).replace(/\.gz$/i, '');
  return vscode.window.showSaveDialog({
    title: `Export: ${label}`,
    defaultUri: vscode.Uri.file(join(dirname(path), basename(name, extname(name)) + suffix)),
    filters: { [label]: [extname(suffix).slice(1)] },
  });
}

async function announce(target: vscode.Uri, { format }: ExportKind, note: string): Promise<void> {
  // Only a local window can hand a file to the browser.
  const inBrowser = format === 'html' && vscode.env.remoteName === undefined;
  const actions = format === 'html' && !inBrowser ? ['Reveal'] : ['Open'];
  const chosen = await vscode.window.showInformationMessage(
    plain(`Saved ${basename(target.fsPath)}.${note}`),
    ...actions,
  );
  if (!chosen) return;
  if (inBrowser) await vscode.env.openExternal(target);
  else await vscode.commands.executeCommand(chosen === 'Open' ? 'vscode.open' : 'revealInExplorer', target);
}

async function runExport({ context }: Services, session: Session, kind: ExportKind): Promise<void> {
  const summary = await finishedSummary(session);
  if (!summary) return;
  if (kind === FRAGILE && !hasOpenCalls(summary)) {
    const graded = summary.hasCalls && summary.settings.bounds;
    const message = graded
      ? 'No test is fragile or a near miss.'
      : 'Finding fragile tests needs the permuted statistics, and the setting "bounds" turned on.';
    throw new Refusal(message);
  }
  const target = await askWhere(summary, kind);
  if (!target) return;
  if (target.scheme !== 'file') throw new Error('Choose a folder on the machine that holds the data.');
  const write = (): Promise<boolean | undefined> =>
    session.ask('writeExport', kind.format, target.fsPath, {
      distFolder: context.asAbsolutePath('dist'),
      columns: kind.columns,
    });
  const progress = { location: vscode.ProgressLocation.Window, title: 'PermLens: exporting' };
  if (await askFinished(session, () => vscode.window.withProgress(progress, write)))
    void announce(target, kind, unsavedNote(summary));
}

export const EXPORT_COMMANDS = {
  export: async (services, { session }) => {
    const hasFragile = session.state.kind === 'ready' && hasOpenCalls(session.state.summary);
    // A webview takes the focus back a moment after the palette closes, which would dismiss the list.
    const options = { title: 'Export Results', placeHolder: 'Choose a format', ignoreFocusOut: true };
    const kind = await vscode.window.showQuickPick(hasFragile ? [...KINDS, FRAGILE] : KINDS, options);
    if (kind) await runExport(services, session, kind);
  },
  exportReport: (services, { session }) => runExport(services, session, REPORT),
  exportFragile: (services, { session }) => runExport(services, session, FRAGILE),
} satisfies Partial<CommandHandlers>;
