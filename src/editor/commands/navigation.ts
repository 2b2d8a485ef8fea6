import * as vscode from 'vscode';
import type { CommandHandlers, ResolvedTarget } from '../command';
import { openOverview } from '../overview/activate';
import { pickTest } from '../pickers/test-picker';
import { Refusal } from '../refusal';
import { askSteadily } from '../session/states';
import type { Services } from '../types';
import { openExample } from './example';
import { requireTest, requireTests } from './targets';

async function showTest({ focus }: Services, target: ResolvedTarget): Promise<void> {
  const chosen = target.indices.length > 0 ? target : await requireTests(target, 'Show which test?');
  if (!chosen) return;
  focus.set({ session: chosen.session, indices: chosen.indices, source: 'command' });
  await vscode.commands.executeCommand('permlens.panel.focus', { preserveFocus: true });
}

async function copyPValue(target: ResolvedTarget): Promise<void> {
  const chosen = await requireTests(target, "Copy which test's p-value?");
  if (!chosen) return;
  const test = await requireTest(chosen.session, chosen.indices[0]);
  const verdict = await askSteadily(chosen.session, () => chosen.session.ask('verdictOn', test.index));
  if (!verdict.report) throw new Refusal(`This test has no p-value to report. ${verdict.next?.text || verdict.how}`);
  await vscode.env.clipboard.writeText(verdict.report);
  vscode.window.setStatusBarMessage(`Copied ${verdict.report}`, 4000);
}

export const NAVIGATION_COMMANDS = {
  showTest,
  goToTest: async (services, { session }) => {
    const index = await pickTest(session, 'Go to test');
    if (index !== undefined) await showTest(services, { session, indices: [index] });
  },
  compareMethods: async ({ focus, openComparison }, { session, indices }) => {
    focus.set({ session, indices, source: 'command' });
    await vscode.commands.executeCommand('permlens.panel.focus');
    openComparison();
  },
  copyPValue: (_, target) => copyPValue(target),
  openExample,
  openOverview: (_, { session }) => openOverview(session.uri),
  // Context menus show no category, so the Explorer's entry has a command and a title of its own.
  openInPermLens: (_, uri) => vscode.commands.executeCommand('permlens.openOverview', uri),
  refreshFiles: ({ refreshFiles }) => refreshFiles(),
  showLog: ({ log }) => log.show(true),
} satisfies Partial<CommandHandlers>;
