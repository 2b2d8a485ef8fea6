import * as vscode from 'vscode';
import { summaryLabel } from '../../present/summary/describe-study';
import { plural } from '../../study/notation';
import { Debouncer } from '../debounce';
import { allRules, onDidChangeIgnored } from '../ignored';
import type { Services } from '../types';
import { fileLabels } from './file-labels';
import { isPaused } from '../session/states';
import { describeResult, needsDecision } from './file-status';
import { type IndexedFile, MOST_LISTED, WorkspaceIndex } from './workspace-index';

/** A file's row keeps its address, for the commands in its menu. */
type Row = vscode.TreeItem & { readonly uri?: vscode.Uri };

const icon = (id: string, colour?: string): vscode.ThemeIcon =>
  new vscode.ThemeIcon(id, colour ? new vscode.ThemeColor(colour) : undefined);

function present({ state }: IndexedFile): [description: string, icon: vscode.ThemeIcon, detail?: string] {
  if (!state) return ['large: open to analyse', icon('database')];
  if (state.kind === 'cancelled') return ['cancelled', icon('debug-pause')];
  if (isPaused(state)) return ['stopped', icon('debug-pause')];
  const decision = needsDecision(state);
  const warning = icon('warning', 'problemsWarningIcon.foreground');
  if (state.kind === 'failed')
    return [decision ?? 'still being written', decision ? warning : icon('watch'), state.failure.message];
  if (state.kind === 'reading' || state.summary.phase !== 'done') return ['analysing…', icon('loading~spin')];
  const detail = summaryLabel(state.summary);
  return [
    describeResult(state.summary),
    decision ? warning : icon('graph-line'),
    decision ? `${detail}\nTo decide: ${decision}` : detail,
  ];
}

function fileRow(file: IndexedFile, label: string | undefined): Row {
  const { uri, needsOverview } = file;
  const [description, iconPath, detail] = present(file);
  return {
    id: uri.fsPath,
    uri,
    label,
    description,
    iconPath,
    tooltip: [vscode.workspace.asRelativePath(uri), description, detail].filter(Boolean).join('\n'),
    command: { title: 'Open', command: needsOverview ? 'permlens.openOverview' : 'vscode.open', arguments: [uri] },
    contextValue: 'resultFile',
  };
}

const ignoredRow = (count: number): Row => ({
  id: 'ignored',
  label: `${count} ignored`,
  description: 'Stop ignoring…',
  iconPath: icon('eye-closed'),
  command: { title: 'Stop Ignoring', command: 'permlens.stopIgnoring' },
});

function rowsOf({ listed }: WorkspaceIndex): Row[] {
  const labels = fileLabels(listed.map(({ uri }) => uri.fsPath));
  const ignored = allRules().length;
  return [
    ...listed.map((file) => fileRow(file, labels.get(file.uri.fsPath))),
    ...(ignored ? [ignoredRow(ignored)] : []),
  ];
}

function messageOf({ hasSearched, isFull, listed }: WorkspaceIndex): string | undefined {
  if (isFull) return `Showing the first ${MOST_LISTED} files. Ignore some folders to see others.`;
  return hasSearched || listed.length > 0 ? undefined : 'Looking for result files…';
}

/** Lists the workspace's result files. Nothing is searched or read until the view is first shown. */
export function showFilesView(services: Services): vscode.Disposable & { readonly refresh: () => void } {
  const changed = new vscode.EventEmitter<void>();
  let index: WorkspaceIndex | undefined;
  const showState = (shown: WorkspaceIndex): void => {
    const open = shown.listed.filter(({ state }) => needsDecision(state)).length;
    const tooltip = `${plural(open, 'file')} ${open === 1 ? 'needs' : 'need'} a decision`;
    view.badge = open > 0 ? { value: open, tooltip } : undefined;
    view.message = messageOf(shown);
    void vscode.commands.executeCommand('setContext', 'permlens.filesSearched', shown.hasSearched);
  };
  const refresh = new Debouncer(() => {
    if (index) showState(index);
    changed.fire();
  }, 100);
  const rebuild = (): WorkspaceIndex => {
    index?.dispose();
    index = new WorkspaceIndex(services.sessions, vscode.workspace.getConfiguration('permlens').get('resultFiles', ''));
    index.onDidChange(() => refresh.isWaiting || refresh.schedule());
    showState(index);
    refresh.schedule();
    return index;
  };
  const view = vscode.window.createTreeView<Row>('permlens.files', {
    canSelectMany: true,
    treeDataProvider: {
      onDidChangeTreeData: changed.event,
      getChildren: () => rowsOf(index ?? rebuild()),
      getTreeItem: (row) => row,
    },
  });
  const changesResults = (event: vscode.ConfigurationChangeEvent): boolean =>
    ['permlens.resultFiles', 'permlens.defaults'].some((section) => event.affectsConfiguration(section));
  const disposable = vscode.Disposable.from(
    view,
    changed,
    refresh,
    onDidChangeIgnored(() => void index?.search()),
    vscode.workspace.onDidChangeConfiguration((event) => index && changesResults(event) && rebuild()),
    vscode.workspace.onDidChangeWorkspaceFolders(() => index && rebuild()),
    new vscode.Disposable(() => index?.dispose()),
  );
  return Object.assign(disposable, { refresh: rebuild });
}
