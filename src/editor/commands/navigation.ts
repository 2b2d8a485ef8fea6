import * as vscode from 'vscode';

import { registerCommand, registerPlainCommand, type ResolvedTarget } from '../command';
import { pickTest } from '../pickers/test-picker';
import { Refusal } from '../refusal';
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
  const verdict = await chosen.session.ask('verdictOn', test.index);
  if (!verdict?.report)
    throw new Refusal(`This test has no p-value to report. ${verdict?.next?.text ?? verdict?.how ?? ''}`);
  await vscode.env.clipboard.writeText(verdict.report);
  vscode.window.setStatusBarMessage(`Copied ${verdict.report}`, 4000);
}

export function registerNavigationCommands(services: Services): void {
  registerCommand(services, 'permlens.showTest', (target) => showTest(services, target));
  registerCommand(services, 'permlens.goToTest', async ({ session }) => {
    const index = await pickTest(session, 'Go to test');
    if (index !== undefined) await showTest(services, { session, indices: [index] });
  });
  registerCommand(services, 'permlens.copyPValue', copyPValue);
  registerPlainCommand(services, 'permlens.openExample', () => openExample(services));
  // Context menus show no category, so the Explorer's entry has a command and a title of its own.
  registerPlainCommand(services, 'permlens.openInPermLens', (uri) =>
    vscode.commands.executeCommand('permlens.openOverview', uri),
  );
  registerPlainCommand(services, 'permlens.showLog', () => services.log.show(true));
}
