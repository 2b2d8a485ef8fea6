import * as vscode from 'vscode';
import { registerCommand } from '../command';
import type { Services } from '../types';
import { PanelViewProvider } from './panel-view';

const VIEW_ID = 'permlens.panel';

export function activatePanel(services: Services): void {
  const provider = new PanelViewProvider(services);
  services.context.subscriptions.push(provider, vscode.window.registerWebviewViewProvider(VIEW_ID, provider));
  registerCommand(services, 'permlens.compareMethods', async ({ session, indices }) => {
    services.focus.set({ session, indices, source: 'command' });
    await vscode.commands.executeCommand(`${VIEW_ID}.focus`);
    provider.openComparison();
  });
}
