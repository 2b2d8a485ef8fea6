import * as vscode from 'vscode';
import { registerCommand } from '../command';
import type { Services } from '../types';
import { registerCopyCommands } from './copy-commands';
import { registerExportCommands } from './export-commands';
import { OVERVIEW_TYPE, OverviewProvider } from './provider';

export function activateOverview(services: Services): void {
  services.context.subscriptions.push(
    vscode.window.registerCustomEditorProvider(OVERVIEW_TYPE, new OverviewProvider(services), {
      supportsMultipleEditorsPerDocument: true,
    }),
  );
  registerCommand(services, 'permlens.openOverview', ({ session }) =>
    vscode.commands.executeCommand('vscode.openWith', session.uri, OVERVIEW_TYPE),
  );
  registerExportCommands(services);
  registerCopyCommands(services);
}
