import * as vscode from 'vscode';
import type { StudySummary } from '../../present/summary/summary';
import type { LineOfTests } from '../../present/text/test-lookup';
import { formatCount } from '../../study/notation';
import type { TestResult } from '../../study/results/types';
import { Debouncer } from '../debounce';
import { plain, shorten } from '../plain-text';
import { summaryOf } from '../session/states';
import type { Session, Sessions } from '../types';
import { summaryCommands } from './summary-lenses';

/** In a longer document, lenses are made for a margin on either side of the view, and again when it nears their edge. */
const WHOLE_UP_TO_LINES = 500;
const MARGIN_LINES = 200;
const MOST_PER_LINE = 4;
const LONGEST_NAME = 28;
const REMINDER_MS = 1000;

/** Repeating an ordinary p-value above itself would only hide the ones that need attention. */
const isWorthALens = (
  { answer, reported, problem, fragility, isPending }: TestResult,
  { info }: StudySummary,
): boolean =>
  info.hasNull ||
  isPending ||
  fragility !== undefined ||
  problem !== undefined ||
  answer.kind === 'computed' ||
  reported?.value === 0 ||
  (answer.kind === 'reported' && answer.as !== 'ordinary');

/** Whatever the limit, a lens stays where something is amiss or was changed by hand. */
const isWithinLimit = ({ logP, reported, problem, refit, grade }: TestResult, limit: number): boolean =>
  !(logP > Math.log(limit) + 1e-12) ||
  reported?.value === 0 ||
  problem !== undefined ||
  refit !== undefined ||
  grade === 'fragile';

/** A cell of a matrix stands on its row's line, so its column names it. Of CellPhoneDB's two cell types neither is cut off. */
function nameOnLine({ id, reported }: TestResult): string {
  const name = reported?.column && id.endsWith(` ${reported.column}`) ? reported.column : id;
  const parts = name.split('|');
  return (parts.length === 2 ? parts : [name]).map((part) => shorten(part, LONGEST_NAME)).join('|');
}

function lensLimit(uri: vscode.Uri): number {
  const limit = vscode.workspace.getConfiguration('permlens', uri).get<unknown>('lensesUpTo');
  return typeof limit === 'number' && limit > 0 && limit < 1 ? limit : 1;
}

const limitCommand = (limit: number): vscode.Command => ({
  title: `Showing p ≤ ${limit}`,
  tooltip: 'Tests with a larger p have no lens. Click to change that.',
  command: 'workbench.action.openSettings',
  arguments: ['permlens.lensesUpTo'],
});

function lineCommands(
  { uri }: Session,
  summary: StudySummary,
  { count, tests }: LineOfTests,
  limit: number,
): vscode.Command[] {
  const on = (test: TestResult, title: string, command: string, tooltip?: string): vscode.Command => ({
    title: plain(title),
    command,
    tooltip,
    arguments: [{ uri, indices: [test.index], version: summary.version }],
  });
  const worthy = tests.filter((test) => isWorthALens(test, summary) && isWithinLimit(test, limit));
  const shown = worthy.slice(0, MOST_PER_LINE);
  if (count === 1) {
    return shown.flatMap((test) => [
      on(test, test.label, 'permlens.showTest', 'Show this test in the side panel'),
      ...test.actions.map(({ label, command, hint }) => on(test, label, `permlens.${command}`, hint)),
    ]);
  }
  const named = shown.map((test) =>
    on(test, `${nameOnLine(test)}: ${test.brief}`, 'permlens.showTest', `${test.id}: ${test.label}`),
  );
  const rest = count - shown.length;
  // In a table of p-values, the rest matter only if they hold further zeros.
  return (summary.info.hasNull ? rest > 0 : worthy.length > shown.length)
    ? [...named, { title: `${formatCount(rest)} more…`, command: 'permlens.goToTest', arguments: [uri] }]
    : named;
}

const lensAt = (line: number, command: vscode.Command): vscode.CodeLens =>
  new vscode.CodeLens(new vscode.Range(line, 0, line, 0), command);

const editorsOf = (document: vscode.TextDocument): vscode.TextEditor[] =>
  vscode.window.visibleTextEditors.filter((editor) => editor.document === document);

const topLine = (editor: vscode.TextEditor): number => editor.visibleRanges[0]?.start.line ?? 0;

interface Provided {
  readonly tops: readonly number[];
  readonly lines: readonly number[];
}

class LensProvider implements vscode.CodeLensProvider {
  readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.changed.event;
  /** Documents whose results have changed since VS Code last asked. */
  readonly outdated = new WeakSet<vscode.TextDocument>();
  private readonly provided = new WeakMap<vscode.TextDocument, Provided>();

  constructor(private readonly sessions: Sessions) {}

  async provideCodeLenses(document: vscode.TextDocument): Promise<vscode.CodeLens[]> {
    const session = this.sessions.find(document.uri);
    this.outdated.delete(document);
    if (!session) return [];
    const visible = editorsOf(document).map(topLine);
    const tops = visible.length > 0 ? visible : [0];
    const margin = document.lineCount <= WHOLE_UP_TO_LINES ? WHOLE_UP_TO_LINES : MARGIN_LINES;
    const windows = await Promise.all(
      tops.map((top) => session.ask('testsOnLines', top - margin, top + margin, MOST_PER_LINE + 1)),
    );
    const summary = summaryOf(session);
    const limit = lensLimit(document.uri);
    const top = [...summaryCommands(session), ...(summary && limit < 1 ? [limitCommand(limit)] : [])].map((command) =>
      lensAt(0, command),
    );
    if (!summary || windows.includes(undefined)) {
      // Placeholders keep the text from jumping while it is read again.
      const lines = session.state.kind === 'reading' ? (this.provided.get(document)?.lines ?? []) : [];
      return [
        ...top,
        ...lines.filter((line) => line < document.lineCount).map((line) => lensAt(line, { title: '…', command: '' })),
      ];
    }
    const groups = new Map(windows.flatMap((window) => window ?? []).map((group) => [group.line, group]));
    const lenses = [...groups.values()].flatMap((group) => {
      // Tests named in a header go above the first row, since the summary fills the line above the header.
      const line = group.line === 0 && group.count > 1 && document.lineCount > 1 ? 1 : group.line;
      return lineCommands(session, summary, group, limit).map((command) => lensAt(line, command));
    });
    this.provided.set(document, { tops, lines: [...new Set(lenses.map(({ range }) => range.start.line))] });
    return [...top, ...lenses];
  }

  covers(editor: vscode.TextEditor): boolean {
    return (
      this.provided.get(editor.document)?.tops.some((top) => Math.abs(top - topLine(editor)) < MARGIN_LINES / 2) ??
      false
    );
  }
}

export function provideLenses(sessions: Sessions): vscode.Disposable {
  const provider = new LensProvider(sessions);
  const afterScroll = new Debouncer(() => provider.changed.fire(), 50);
  // VS Code drops a pending refresh when the editor loses the focus, which would leave old p-values standing.
  const remind = new Debouncer(() => {
    if (vscode.window.visibleTextEditors.some(({ document }) => provider.outdated.has(document)))
      provider.changed.fire();
  }, REMINDER_MS);
  const onView = (editor: vscode.TextEditor): void => {
    const session = sessions.find(editor.document.uri);
    session?.lookAt(topLine(editor));
    if (session && !provider.covers(editor)) afterScroll.schedule();
  };
  return vscode.Disposable.from(
    provider.changed,
    afterScroll,
    remind,
    vscode.languages.registerCodeLensProvider({ scheme: 'file' }, provider),
    sessions.onDidChange((session) => {
      const editor = vscode.window.visibleTextEditors.find(
        ({ document }) => document.uri.fsPath === session.uri.fsPath,
      );
      if (!editor) return;
      session.lookAt(topLine(editor));
      provider.outdated.add(editor.document);
      provider.changed.fire();
      remind.schedule();
    }),
    vscode.workspace.onDidChangeConfiguration(
      (event) => event.affectsConfiguration('permlens.lensesUpTo') && provider.changed.fire(),
    ),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => onView(textEditor)),
    vscode.window.onDidChangeVisibleTextEditors((editors) => editors.forEach(onView)),
  );
}
