import path from 'node:path';
import * as vscode from 'vscode';
import { DATA_FILE, deservesAnalysis, hasStudyFile, peek } from '../../study/workspace/result-files';
import { isIgnored } from '../ignored';
import { plain } from '../plain-text';
import { failureOf, summaryOf } from '../session/states';
import type { Services } from '../types';
import { findDocument, tabUri } from './open-documents';

/** VS Code hides a larger document from extensions. */
export const LARGEST_DOCUMENT = 50 * 2 ** 20;
/** A larger file is analysed only when the user asks for it. */
export const LARGEST_UNASKED = 100 * 2 ** 20;

const OFFERED = 'overviewOffered';
const NEVER_OFFER = 'neverOfferOverview';
const MOST_REMEMBERED = 500;

const nameOf = (uri: vscode.Uri): string => plain(path.basename(uri.fsPath));

async function redirect(uri: vscode.Uri): Promise<void> {
  await vscode.commands.executeCommand('permlens.openOverview', uri);
  void vscode.window.showInformationMessage(
    `${nameOf(uri)} is over 50 MB, too large for p-values above its lines. PermLens opened its overview instead.`,
  );
}

/** Only reading a binary file tells. One that merely raises a question may be any matrix. */
async function holdsResults({ sessions }: Services, uri: vscode.Uri, size: number): Promise<boolean> {
  if (await hasStudyFile(uri.fsPath)) return true;
  if (size > LARGEST_UNASKED || !DATA_FILE.test(uri.fsPath)) return false;
  const hold = sessions.hold(uri);
  await failureOf(hold.session);
  const summary = summaryOf(hold.session);
  hold.dispose();
  return summary !== undefined;
}

async function offerOnce(services: Services, uri: vscode.Uri, size: number): Promise<void> {
  const { workspaceState, globalState } = services.context;
  const offered = (): string[] => workspaceState.get<string[]>(OFFERED, []);
  const isDue = (): boolean => !globalState.get(NEVER_OFFER) && !offered().includes(uri.fsPath);
  if (!isDue() || !(await holdsResults(services, uri, size)) || !isDue()) return;
  await workspaceState.update(OFFERED, [...offered(), uri.fsPath].slice(-MOST_REMEMBERED));
  const [open, never] = ['Open in PermLens', 'Never Ask'];
  const chosen = await vscode.window.showInformationMessage(`${nameOf(uri)} holds test results.`, open, never);
  if (chosen === open) await vscode.commands.executeCommand('permlens.openOverview', uri);
  if (chosen === never) await globalState.update(NEVER_OFFER, true);
}

async function consider(services: Services, tab: vscode.Tab): Promise<void> {
  const uri = tabUri(tab);
  const file = uri?.scheme === 'file' && !isIgnored(uri) ? await peek(uri.fsPath) : undefined;
  if (!uri || !file) return;
  if (file.head === undefined) return offerOnce(services, uri, file.size);
  if (file.size > LARGEST_DOCUMENT && !findDocument(uri) && (await deservesAnalysis(uri.fsPath, file.head)))
    await redirect(uri);
}

/** Leads to the overview where a result file can have no lenses: it opens it for a large text, and offers it for a binary file. */
export function leadToOverview(services: Services): vscode.Disposable {
  const { tabGroups } = vscode.window;
  if (tabGroups.activeTabGroup.activeTab) void consider(services, tabGroups.activeTabGroup.activeTab);
  return tabGroups.onDidChangeTabs(({ opened }) => opened.forEach((tab) => void consider(services, tab)));
}
