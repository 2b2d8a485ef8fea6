import path from 'node:path';
import * as vscode from 'vscode';
import { describeStop, summaryLabel } from '../present/summary/describe-study';
import { formatCount } from '../study/notation';
import { isSettled } from './session/states';
import type { Services, Session } from './types';

function present({ state }: Session): [text: string, tooltip: string, command: string] {
  if (state.kind === 'reading') return ['$(sync~spin) PermLens', 'Reading. Click to cancel.', 'permlens.cancel'];
  if (state.kind === 'cancelled')
    return ['$(debug-pause) PermLens', 'Cancelled. Click to analyse again.', 'permlens.reanalyze'];
  if (state.kind === 'failed')
    return [
      `$(${state.failure.kind === 'incomplete' ? 'watch' : 'warning'}) PermLens`,
      state.failure.message,
      'permlens.reanalyze',
    ];
  const { summary, progress } = state;
  if (summary.isPaused)
    return ['$(debug-pause) PermLens: stopped', `${describeStop(summary)}. Click to go on.`, 'permlens.reanalyze'];
  if (summary.phase === 'fitting')
    return [
      `$(sync~spin) PermLens ${Math.floor(100 * progress)}%`,
      `${summary.isComputing ? 'Computing' : 'Fitting'}. Click to cancel.`,
      'permlens.cancel',
    ];
  const { counts, hasCalls } = summary;
  const figure = hasCalls
    ? `${formatCount(counts.significant)} of ${formatCount(counts.tests)} significant`
    : 'p-values only';
  const bounding = isSettled(state) ? '' : ` Computing upper bounds, ${Math.floor(100 * progress)}%.`;
  return [
    `$(${bounding ? 'sync~spin' : 'graph-line'}) PermLens: ${figure}`,
    `${summaryLabel(summary)}.${bounding} Click for the overview.`,
    'permlens.openOverview',
  ];
}

/** The focused file's state at a glance. It also tells menus whether there is a focused file. */
export function showStatus({ focus, sessions }: Services): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('permlens.status', vscode.StatusBarAlignment.Right, 110);
  item.name = 'PermLens';
  const update = (): void => {
    const session = focus.current?.session;
    const active = vscode.window.activeTextEditor?.document.uri;
    void vscode.commands.executeCommand(
      'setContext',
      'permlens.activeIsResult',
      session !== undefined && active?.fsPath === session.uri.fsPath,
    );
    if (!session) return item.hide();
    const [text, tooltip, command] = present(session);
    item.text = text;
    item.tooltip = `${path.basename(session.uri.fsPath)}: ${tooltip}`;
    item.command = { title: 'PermLens', command, arguments: [session.uri] };
    item.show();
  };
  return vscode.Disposable.from(
    item,
    focus.onDidChange(update),
    sessions.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
  );
}
