import path from 'node:path';
import * as vscode from 'vscode';
import { deservesAnalysis, peek } from '../../study/result-files';
import { plain } from '../plain-text';
import { findDocument, tabUri } from './open-documents';

/** VS Code hides a larger document from extensions. */
export const LARGEST_DOCUMENT = 50 * 2 ** 20;

async function redirect(tab: vscode.Tab): Promise<void> {
  const uri = tabUri(tab);
  const file = uri?.scheme === 'file' ? await peek(uri.fsPath) : undefined;
  if (
    !uri ||
    !file ||
    file.size <= LARGEST_DOCUMENT ||
    findDocument(uri) ||
    !(await deservesAnalysis(uri.fsPath, file.head ?? ''))
  )
    return;
  await vscode.commands.executeCommand('permlens.openOverview', uri);
  const name = plain(path.basename(uri.fsPath));
  void vscode.window.showInformationMessage(
    `${name} is over 50 MB, so VS Code cannot show lenses in it. PermLens opened its overview instead.`,
  );
}

/** Opens the overview for result files that are too large for lenses. */
export function redirectLargeFiles(): vscode.Disposable {
  const { tabGroups } = vscode.window;
  if (tabGroups.activeTabGroup.activeTab) void redirect(tabGroups.activeTabGroup.activeTab);
  return tabGroups.onDidChangeTabs(({ opened }) => opened.forEach((tab) => void redirect(tab)));
}
