import * as vscode from 'vscode';
import type { CommandHandlers } from '../command';
import type { Session } from '../types';
import { askFinished, unsavedNote } from './finished';

async function copy(session: Session, ask: () => Promise<string | undefined>, message: string): Promise<void> {
  const text = await askFinished(session, ask);
  if (text === undefined) return;
  await vscode.env.clipboard.writeText(text);
  void vscode.window.showInformationMessage(
    message + (session.state.kind === 'ready' ? unsavedNote(session.state.summary) : ''),
  );
}

export const COPY_COMMANDS = {
  copyMethods: (_, { session }) =>
    copy(session, () => session.ask('methodsText'), 'The methods text is on the clipboard.'),
  copyCommandLine: (_, { session }) =>
    copy(
      session,
      () => session.ask('commandLine', process.platform === 'win32' ? 'powershell' : 'posix'),
      'The command line is on the clipboard.',
    ),
} satisfies Partial<CommandHandlers>;
