import * as vscode from 'vscode';
import type { TableView } from '../../present/overview/table-order';
import { OVERVIEW_REQUESTS, type OverviewProtocol, type OverviewStatus } from '../../protocol/overview';
import { plural } from '../../study/notation';
import { isIgnored } from '../ignored';
import type { Services, Session } from '../types';
import { hostWebview } from '../webview-host';
import { fileAt } from './address';

/** Only the session's worker reads the file, so its size and format do not matter here. */
interface OverviewDocument extends vscode.CustomDocument {
  readonly session: Session;
}

function statusOf({ uri, state }: Session): OverviewStatus {
  const file = uri.path.slice(uri.path.lastIndexOf('/') + 1);
  return state.kind === 'ready'
    ? {
        file,
        kind: 'ready',
        phase: state.summary.phase,
        progress: state.progress,
        isComputing: state.summary.isComputing,
        isPaused: state.summary.isPaused,
      }
    : { file, ...state };
}

function checkIndices({ state }: Session, indices: readonly number[]): readonly number[] {
  if (state.kind !== 'ready' || indices.some((index) => index >= state.summary.counts.tests)) {
    throw new Error('The file has changed since these tests were chosen.');
  }
  return indices;
}

async function copyRows(session: Session, view: TableView, indices: readonly number[]): Promise<void> {
  const text = await session.ask('overviewText', view, checkIndices(session, indices));
  if (text === undefined) throw new Error('The file has changed, so nothing was copied.');
  await vscode.env.clipboard.writeText(text);
  vscode.window.setStatusBarMessage(`Copied ${plural(indices.length, 'row')}`, 4000);
}

function connect(services: Services, session: Session, panel: vscode.WebviewPanel): vscode.Disposable {
  const { focus } = services;
  const { uri } = session;
  const focused = (): readonly number[] | undefined =>
    focus.current?.session === session ? focus.current.indices : undefined;
  /** This tab's own selection, which gets the focus back when the user returns to the tab. */
  let selection = focused() ?? [];
  let selectionVersion = session.version;
  const select = (indices: readonly number[]): void => {
    selection = indices;
    selectionVersion = session.version;
    focus.set({ session, indices, source: 'overview' });
  };
  const takeFocus = (): void => {
    if (panel.active && focused() !== selection) select(selection);
  };
  const run = async (command: string, ...given: unknown[]): Promise<void> => {
    await vscode.commands.executeCommand(`permlens.${command}`, ...given);
  };

  const host = hostWebview<OverviewProtocol>(services, panel.webview, {
    bundle: 'overview',
    requests: OVERVIEW_REQUESTS,
    file: () => uri,
    handlers: {
      start: (remembered) => {
        if (selection.length === 0) selection = remembered;
        takeFocus();
        return { status: statusOf(session), selection };
      },
      head: () => session.ask('overviewHead'),
      plots: ({ view, indices }) => session.ask('overviewPlots', view, indices),
      moments: ({ view, indices }) => session.ask('overviewMoments', view, indices),
      rows: ({ view, from, to }) => session.ask('overviewRows', view, from, to),
      indices: ({ view, from, to }) => session.ask('overviewIndices', view, from, to),
      position: ({ view, index }) => session.ask('overviewPosition', view, index),
      select: (indices) => select(checkIndices(session, indices)),
      copy: ({ view, indices }) => copyRows(session, view, indices),
      runOnFile: (command) => run(command, uri),
      runStep: async (label) => {
        const step = (await session.ask('overviewHead'))?.steps.find((each) => each.label === label);
        if (step) await run(step.command, uri, step.argument);
      },
      runOnTests: ({ command, indices }) =>
        run(command, { uri, indices: checkIndices(session, indices), version: selectionVersion }),
    },
  });

  const followFocus = (): void => {
    const indices = focused();
    if (!indices || indices === selection) return;
    selection = indices;
    selectionVersion = focus.version;
    host.post({ kind: 'selection', indices });
  };
  /** In a file that was read anew the same rows may be other tests. The focus, if it is here, finds its test again by name. */
  const followSession = (): void => {
    if (selectionVersion !== undefined && selectionVersion !== session.version)
      host.post({ kind: 'selection', indices: (selection = []) });
    selectionVersion = session.version;
    host.post({ kind: 'status', status: statusOf(session) });
  };
  return vscode.Disposable.from(
    host,
    session.onDidChange(followSession),
    focus.onDidChange(followFocus),
    panel.onDidChangeViewState(takeFocus),
  );
}

export class OverviewProvider implements vscode.CustomReadonlyEditorProvider<OverviewDocument> {
  constructor(private readonly services: Services) {}

  openCustomDocument(uri: vscode.Uri): OverviewDocument {
    const file = fileAt(uri);
    if (isIgnored(file)) throw new Error('PermLens ignores this file. Run "PermLens: Stop Ignoring" first.');
    const hold = this.services.sessions.hold(file);
    return { uri, session: hold.session, dispose: () => void hold.dispose() };
  }

  resolveCustomEditor({ session }: OverviewDocument, panel: vscode.WebviewPanel): void {
    const connection = connect(this.services, session, panel);
    panel.onDidDispose(() => void connection.dispose());
  }
}
