import * as vscode from 'vscode';
import { Debouncer } from '../debounce';
import { summaryOf } from '../session/states';
import type { Services } from '../types';

const MARGIN_LINES = 200;

/** A disc or a ring in the gutter, as in the overview, and a narrow or a wide mark in the scroll bar: colour is never the only sign. */
export function markLines({ context, sessions }: Services): vscode.Disposable {
  const mark = (name: string, colour: string, lane: vscode.OverviewRulerLane): vscode.TextEditorDecorationType =>
    vscode.window.createTextEditorDecorationType({
      gutterIconPath: vscode.Uri.joinPath(context.extensionUri, 'media', `${name}.svg`),
      overviewRulerColor: new vscode.ThemeColor(colour),
      overviewRulerLane: lane,
    });
  const significant = mark('significant', 'charts.blue', vscode.OverviewRulerLane.Left);
  const fragile = mark('fragile', 'editorWarning.foreground', vscode.OverviewRulerLane.Full);
  const marked = new WeakMap<vscode.TextEditor, { readonly isComplete: boolean }>();
  const toRanges = (lines: readonly number[] = []): vscode.Range[] =>
    lines.map((line) => new vscode.Range(line, 0, line, 0));

  const update = async (editor: vscode.TextEditor): Promise<void> => {
    const session = sessions.find(editor.document.uri);
    const summary = session && summaryOf(session);
    const windows = editor.visibleRanges.map(
      ({ start, end }) => [start.line - MARGIN_LINES, end.line + MARGIN_LINES] as const,
    );
    const hasMarks = summary && summary.phase !== 'fitting' && summary.counts.significant > 0;
    const lines = hasMarks ? await session?.ask('markedLines', windows) : undefined;
    if (!lines && !marked.delete(editor)) return;
    if (lines) marked.set(editor, lines);
    editor.setDecorations(significant, toRanges(lines?.significant));
    editor.setDecorations(fragile, toRanges(lines?.fragile));
  };
  const updateAll = (isDue: (editor: vscode.TextEditor) => boolean): void =>
    vscode.window.visibleTextEditors.filter(isDue).forEach((editor) => void update(editor));
  const afterScroll = new Debouncer(() => updateAll((editor) => marked.get(editor)?.isComplete === false), 100);

  return vscode.Disposable.from(
    significant,
    fragile,
    afterScroll,
    sessions.onDidChange(({ uri }) => updateAll(({ document }) => document.uri.fsPath === uri.fsPath)),
    vscode.window.onDidChangeVisibleTextEditors(() => updateAll(() => true)),
    vscode.window.onDidChangeTextEditorVisibleRanges(() => afterScroll.schedule()),
  );
}
