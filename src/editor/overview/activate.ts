import path from 'node:path';
import * as vscode from 'vscode';
import { isWithin } from '../../study/workspace/result-files';
import { isIgnored, onDidChangeIgnored } from '../ignored';
import type { Services } from '../types';
import { fileAt, OVERVIEW_TYPE, overviewAddress } from './address';
import { OverviewProvider } from './provider';

export const openOverview = (file: vscode.Uri, options?: vscode.TextDocumentShowOptions): Thenable<unknown> =>
  vscode.commands.executeCommand('vscode.openWith', overviewAddress(file), OVERVIEW_TYPE, options);

const overviewTabs = (): { tab: vscode.Tab; address: vscode.Uri }[] =>
  vscode.window.tabGroups.all
    .flatMap(({ tabs }) => tabs)
    .flatMap((tab) =>
      tab.input instanceof vscode.TabInputCustom && tab.input.viewType === OVERVIEW_TYPE
        ? [{ tab, address: tab.input.uri }]
        : [],
    );

/** VS Code itself moves only the tabs that have the file's own address. */
async function followRename({ oldUri, newUri }: vscode.FileRenameEvent['files'][number]): Promise<void> {
  for (const { tab, address } of overviewTabs()) {
    const { fsPath } = fileAt(address);
    if (address.scheme === 'file' || !isWithin(oldUri.fsPath, fsPath)) continue;
    const options = { viewColumn: tab.group.viewColumn, preserveFocus: true, background: !tab.isActive };
    await vscode.window.tabGroups.close(tab, true);
    await openOverview(vscode.Uri.file(path.join(newUri.fsPath, path.relative(oldUri.fsPath, fsPath))), options);
  }
}

function closeIgnored(): void {
  const ignored = overviewTabs().filter(({ address }) => isIgnored(fileAt(address)));
  if (ignored.length > 0) void vscode.window.tabGroups.close(ignored.map(({ tab }) => tab));
}

export function activateOverview(services: Services): void {
  services.context.subscriptions.push(
    vscode.window.registerCustomEditorProvider(OVERVIEW_TYPE, new OverviewProvider(services), {
      supportsMultipleEditorsPerDocument: true,
    }),
    vscode.workspace.onDidRenameFiles(async ({ files }) => {
      for (const file of files) await followRename(file);
    }),
    onDidChangeIgnored(closeIgnored),
  );
}
