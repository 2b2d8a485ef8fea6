import * as vscode from 'vscode';
import { askForGroupSizes } from './editor/commands/group-sizes';
import { registerCommands } from './editor/commands/register';
import { showFilesView } from './editor/files-view/files-view';
import { SharedFocus } from './editor/focus';
import { activateOverview } from './editor/overview/activate';
import { PanelViewProvider } from './editor/panel/panel-view';
import { showProgress } from './editor/progress';
import { SessionRegistry } from './editor/session/registry';
import { followRenames } from './editor/session/renames';
import { watchSessions } from './editor/session/watcher';
import { showStatus } from './editor/status-bar';
import { provideHovers } from './editor/text/hover';
import { leadToOverview } from './editor/text/large-files';
import { provideLenses } from './editor/text/lenses';
import { markLines } from './editor/text/line-marks';
import { holdOpenDocuments } from './editor/text/open-documents';
import { showProblems } from './editor/text/problems';
import { unwrapWideFiles } from './editor/text/word-wrap';
import type { Services } from './editor/types';

let registry: SessionRegistry | undefined;

/** Only wires the editor up. The engine and the readers load in a worker, when a result file needs them. */
export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('PermLens', { log: true });
  const sessions = (registry = new SessionRegistry(context, log));
  const focus = new SharedFocus(sessions);
  const services: Services = { context, sessions, focus, log };

  const panel = new PanelViewProvider(services);
  const files = showFilesView(services);
  activateOverview(services);
  context.subscriptions.push(
    ...registerCommands({ ...services, openComparison: () => panel.openComparison(), refreshFiles: files.refresh }),
    focus,
    panel,
    vscode.window.registerWebviewViewProvider('permlens.panel', panel),
    askForGroupSizes(services),
    watchSessions(sessions),
    followRenames(services),
    provideLenses(sessions),
    markLines(services),
    provideHovers(sessions),
    showProblems(sessions),
    unwrapWideFiles(sessions),
    showStatus(services),
    showProgress(services),
    files,
    holdOpenDocuments(sessions),
    leadToOverview(services),
    log,
  );
}

/** VS Code waits for this, so temporary copies of large files are gone before the window is. */
export const deactivate = (): Promise<void> | undefined => registry?.shutDown();
