import * as vscode from 'vscode';
import { isStudyFile, resultFileOf } from '../study/study-file/path';
import { messageOf, plain } from './plain-text';
import { summaryOf } from './session/states';
import { findDocument, mayHoldData } from './text/open-documents';
import type { Services, Session } from './types';

export interface ResolvedTarget {
  readonly session: Session;
  readonly indices: readonly number[];
  /** The session's version when the indices were taken. */
  readonly version?: string;
}

/** The optional argument of a command. A bare `Uri`, as from the Explorer, stands for a file with no tests named. */
interface CommandTarget {
  readonly uri: vscode.Uri;
  readonly indices?: readonly number[];
  readonly version?: string;
}

function givenTarget(argument: unknown): CommandTarget | undefined {
  if (argument instanceof vscode.Uri) return { uri: argument };
  if (
    typeof argument !== 'object' ||
    argument === null ||
    !('uri' in argument) ||
    !(argument.uri instanceof vscode.Uri)
  )
    return undefined;
  const indices =
    'indices' in argument && Array.isArray(argument.indices)
      ? (argument.indices.filter(Number.isInteger) as number[])
      : undefined;
  return {
    uri: argument.uri,
    indices,
    version: 'version' in argument && typeof argument.version === 'string' ? argument.version : undefined,
  };
}

/** The table in the active editor, unless it is part of the focused study; else the focused file. */
function impliedTarget({ focus }: Services): CommandTarget | undefined {
  const focused = focus.current?.session;
  const { input } = vscode.window.tabGroups.activeTabGroup.activeTab ?? {};
  const document =
    input instanceof vscode.TabInputText ? findDocument(input.uri) : vscode.window.activeTextEditor?.document;
  // A text that is still loading, or too large to load, has a tab but no document.
  if (input instanceof vscode.TabInputText && input.uri.scheme === 'file' && !document) return { uri: input.uri };
  const isPartOfFocused = document && focused && summaryOf(focused)?.dependencies.includes(document.uri.fsPath);
  if (document && mayHoldData(document) && !isPartOfFocused) {
    return {
      uri: isStudyFile(document.uri.fsPath) ? vscode.Uri.file(resultFileOf(document.uri.fsPath)) : document.uri,
    };
  }
  const uri =
    focused?.uri ??
    (input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom ? input.uri : undefined);
  return uri && { uri };
}

/** Registers a command whose failures reach the user as one plain message. */
export function registerPlainCommand(
  { context, log }: Services,
  id: string,
  action: (...args: unknown[]) => unknown,
): vscode.Disposable {
  const command = vscode.commands.registerCommand(id, async (...args: unknown[]) => {
    try {
      await action(...args);
    } catch (error) {
      log.error(`${id}: ${messageOf(error)}`);
      void vscode.window.showErrorMessage(plain(messageOf(error)));
    }
  });
  context.subscriptions.push(command);
  return command;
}

/** Registers a command on a `CommandTarget`, or without one on the focus, and keeps the file analysed while it runs. */
export function registerCommand(
  services: Services,
  id: string,
  action: (target: ResolvedTarget, ...rest: unknown[]) => unknown,
): vscode.Disposable {
  return registerPlainCommand(services, id, async (argument, ...rest) => {
    const target = givenTarget(argument) ?? impliedTarget(services);
    if (!target) throw new Error('Open a result file first, or run "PermLens: Open Example".');
    const hold = services.sessions.hold(target.uri);
    const { session } = hold;
    const { current, version } = services.focus;
    const chosen = target.indices
      ? { indices: target.indices, version: target.version ?? session.version }
      : current?.session === session
        ? { indices: current.indices, version }
        : { indices: [] };
    try {
      await action({ session, ...chosen }, ...rest);
    } finally {
      hold.dispose();
    }
  });
}
