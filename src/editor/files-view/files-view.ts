import path from 'node:path';
import * as vscode from 'vscode';
import { plural } from '../../study/format';
import { registerPlainCommand } from '../command';
import { Debouncer } from '../debounce';
import { summaryLabel } from '../text/labels';
import type { Services } from '../types';
import { type IndexedFile, MOST_LISTED, WorkspaceIndex } from './workspace-index';

const warningsOf = ({ state }: IndexedFile): number => (state?.kind === 'ready' ? state.summary.counts.warnings : 0);

function present(file: IndexedFile): [description: string, icon: vscode.ThemeIcon, detail?: string] {
  const { state } = file;
  const icon = (id: string, colour?: string): vscode.ThemeIcon =>
    new vscode.ThemeIcon(id, colour ? new vscode.ThemeColor(colour) : undefined);
  if (!state) return ['large: open to analyse', icon('database')];
  if (state.kind === 'cancelled') return ['cancelled', icon('debug-pause')];
  if (state.kind === 'failed') {
    const { kind, message } = state.failure;
    if (kind === 'incomplete') return ['still being written', icon('watch'), message];
    if (kind === 'ambiguous' || kind === 'companion')
      return [kind === 'ambiguous' ? 'needs an answer' : 'needs a companion', icon('question'), message];
    return ['cannot be read', icon('error', 'problemsErrorIcon.foreground'), message];
  }
  if (state.kind === 'reading' || state.summary.phase !== 'done') return ['analysing…', icon('loading~spin')];
  const warnings = warningsOf(file);
  return [
    `${warnings ? plural(warnings, 'warning') : 'no warnings'} · ${plural(state.summary.counts.tests, 'test')}`,
    warnings ? icon('warning', 'problemsWarningIcon.foreground') : icon('check'),
    summaryLabel(state.summary),
  ];
}

function treeItem(file: IndexedFile): vscode.TreeItem {
  const [description, iconPath, detail] = present(file);
  const command = {
    title: 'Open',
    command: file.needsOverview ? 'permlens.openOverview' : 'vscode.open',
    arguments: [file.uri],
  };
  const tooltip = [vscode.workspace.asRelativePath(file.uri), detail].filter(Boolean).join('\n');
  return {
    id: file.uri.fsPath,
    label: path.basename(file.uri.fsPath),
    description,
    iconPath,
    tooltip,
    command,
    contextValue: 'resultFile',
  };
}

/** Lists the workspace's result files. Nothing is searched or read until the view is first shown. */
export function showFilesView(services: Services): vscode.Disposable {
  const changed = new vscode.EventEmitter<void>();
  let index: WorkspaceIndex | undefined;
  const refresh = new Debouncer(() => {
    const warnings = (index?.listed ?? []).reduce((sum, file) => sum + warningsOf(file), 0);
    view.badge = warnings ? { value: warnings, tooltip: plural(warnings, 'warning') } : undefined;
    view.message = index?.isFull
      ? `Showing the first ${MOST_LISTED} files. Narrow the setting permlens.resultFiles to see others.`
      : undefined;
    changed.fire();
  }, 100);
  const rebuild = (): WorkspaceIndex => {
    index?.dispose();
    index = new WorkspaceIndex(services.sessions, vscode.workspace.getConfiguration('permlens').get('resultFiles', ''));
    index.onDidChange(() => refresh.isWaiting || refresh.schedule());
    refresh.schedule();
    return index;
  };
  const view = vscode.window.createTreeView<IndexedFile>('permlens.files', {
    canSelectMany: true,
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getChildren: () => (index ?? rebuild()).listed,
      getTreeItem: treeItem,
    },
  });
  registerPlainCommand(services, 'permlens.refreshFiles', rebuild);
  return vscode.Disposable.from(
    view,
    changed,
    refresh,
    vscode.workspace.onDidChangeConfiguration((event) => index && event.affectsConfiguration('permlens') && rebuild()),
    vscode.workspace.onDidChangeWorkspaceFolders(() => index && rebuild()),
    new vscode.Disposable(() => index?.dispose()),
  );
}
