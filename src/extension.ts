import * as vscode from 'vscode';
import { registerIgnoreCommands } from './editor/commands/ignore';
import { registerNavigationCommands } from './editor/commands/navigation';
import { registerRawDataCommands } from './editor/commands/raw-data';
import { registerReadingCommands } from './editor/commands/reading';
import { registerRefitCommands } from './editor/commands/refit';
import { registerSettingsCommands } from './editor/commands/settings';
import { registerSnippetCommands } from './editor/commands/snippets';
import { showFilesView } from './editor/files-view/files-view';
import { SharedFocus } from './editor/focus';
import { activateOverview } from './editor/overview/activate';
import { activatePanel } from './editor/panel/activate';
import { showProgress } from './editor/progress';
import { SessionRegistry } from './editor/session/registry';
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
import { registerFamilyCommand } from './editor/commands/family';
import { registerLocateCommand } from './editor/commands/locate';
import { followRenames } from './editor/session/renames';

let registry: SessionRegistry | undefined;

/** Only wires the editor up. The engine and the readers load in a worker, when a result file needs them. */
export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('PermLens', { log: true });
  const sessions = (registry = new SessionRegistry(context, log));
  const focus = new SharedFocus(sessions);
  const services: Services = { context, sessions, focus, log };

  registerNavigationCommands(services);
  registerRawDataCommands(services);
  registerReadingCommands(services);
  registerLocateCommand(services);
  registerFamilyCommand(services);
  registerRefitCommands(services);
  registerSettingsCommands(services);
  registerSnippetCommands(services);
  registerIgnoreCommands(services);
  activatePanel(services);
  activateOverview(services);
  context.subscriptions.push(
    focus,
    watchSessions(sessions),
    followRenames(services),
    provideLenses(sessions),
    markLines(services),
    provideHovers(sessions),
    showProblems(sessions),
    unwrapWideFiles(sessions),
    showStatus(services),
    showProgress(services),
    showFilesView(services),
    holdOpenDocuments(sessions),
    leadToOverview(services),
    log,
  );
}

/** VS Code waits for this, so temporary copies of large files are gone before the window is. */
export const deactivate = (): Promise<void> | undefined => registry?.shutDown();
