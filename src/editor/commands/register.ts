import * as vscode from 'vscode';
import { COMMAND_LIST } from '../../commands';
import { type CommandHandlers, type CommandServices, type ResolvedTarget, runOnTarget } from '../command';
import { COPY_COMMANDS } from '../overview/copy-commands';
import { EXPORT_COMMANDS } from '../overview/export-commands';
import { messageOf, plain } from '../plain-text';
import { Refusal } from '../refusal';
import { startFamily } from './family';
import { setGroupSizes } from './group-sizes';
import { IGNORE_COMMANDS } from './ignore';
import { locate } from './locate';
import { NAVIGATION_COMMANDS } from './navigation';
import { RAW_DATA_COMMANDS } from './raw-data';
import { READING_COMMANDS } from './reading';
import { REFIT_COMMANDS } from './refit';
import { SETTINGS_COMMANDS } from './settings';
import { SNIPPET_COMMANDS } from './snippets';

const HANDLERS: CommandHandlers = {
  ...NAVIGATION_COMMANDS,
  ...READING_COMMANDS,
  ...RAW_DATA_COMMANDS,
  ...REFIT_COMMANDS,
  ...SETTINGS_COMMANDS,
  ...SNIPPET_COMMANDS,
  ...IGNORE_COMMANDS,
  ...EXPORT_COMMANDS,
  ...COPY_COMMANDS,
  adjustTogether: startFamily,
  locate,
  setGroupSizes,
};

async function explain({ message, wayOut }: Refusal): Promise<void> {
  const chosen = await vscode.window.showInformationMessage(plain(message), ...(wayOut ? [wayOut.label] : []));
  if (chosen && wayOut) await vscode.commands.executeCommand(wayOut.command, wayOut.argument);
}

/** Registers every command so that its failures and refusals reach the user as one plain message. */
export function registerCommands(services: CommandServices): vscode.Disposable[] {
  return COMMAND_LIST.map(([id, { needs }]) =>
    vscode.commands.registerCommand(`permlens.${id}`, async (first: unknown, ...rest: unknown[]) => {
      const run = (given: unknown): unknown => HANDLERS[id](services, given as ResolvedTarget, ...rest);
      try {
        await (needs ? runOnTarget(services, needs, first, run) : run(first));
      } catch (error) {
        if (error instanceof Refusal) return void explain(error);
        services.log.error(`permlens.${id}: ${messageOf(error)}`);
        void vscode.window.showErrorMessage(plain(messageOf(error)));
      }
    }),
  );
}
