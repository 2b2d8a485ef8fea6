import * as vscode from 'vscode';
import { registerCommand } from '../command';
import type { Services, Session } from '../types';
import { askFinished, unsavedNote } from './finished';

async function copy(session: Session, ask: () => Promise<string | undefined>, message: string): Promise<void> {
  const text = await askFinished(session, ask);
  if (text === undefined) return;
  await vscode.env.clipboard.writeText(text);
  void vscode.window.showInformationMessage(
    message + (session.state.kind === 'ready' ? unsavedNote(session.state.summary) : ''),
  );
}

export function registerCopyCommands(services: Services): void {
  registerCommand(services, 'permlens.copyMethods', ({ session }) =>
    copy(session, () => session.ask('methodsText'), 'The methods text is on the clipboard.'),
  );
  registerCommand(services, 'permlens.copyCommandLine', ({ session }) =>
    copy(
      session,
      () => session.ask('commandLine', process.platform === 'win32' ? 'powershell' : 'posix'),
      'The command line is on the clipboard.',
    ),
  );
}
