import path from 'node:path';
import * as vscode from 'vscode';
import { isStudyFile, resultFileOf } from '../study/study-file/path';
import { checkRequirements } from './commands/requirements';
import { isIgnored } from './ignored';
import { fileAt } from './overview/address';
import { messageOf, plain } from './plain-text';
import { Refusal } from './refusal';
import { summaryOf } from './session/states';
import { findDocument, isScript, mayHoldData } from './text/open-documents';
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
  if (argument instanceof vscode.Uri) return { uri: fileAt(argument) };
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
    (input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom ? fileAt(input.uri) : undefined);
  return uri && (focused || !document || !isScript(document)) ? { uri } : undefined;
}

/** What a command's argument names, or else what the user is looking at. */
export function requireTarget(services: Services, argument: unknown): CommandTarget {
  const target = givenTarget(argument) ?? impliedTarget(services);
  if (target) return target;
  throw new Refusal('Open a result file first.', { label: 'Open Example', command: 'permlens.openExample' });
}

async function explain({ message, wayOut }: Refusal): Promise<void> {
  const chosen = await vscode.window.showInformationMessage(plain(message), ...(wayOut ? [wayOut.label] : []));
  if (chosen && wayOut) await vscode.commands.executeCommand(wayOut.command, wayOut.argument);
}

/** Registers a command whose failures and refusals reach the user as one plain message. */
export function registerPlainCommand(
  { context, log }: Services,
  id: string,
  action: (...args: unknown[]) => unknown,
): vscode.Disposable {
  const command = vscode.commands.registerCommand(id, async (...args: unknown[]) => {
    try {
      await action(...args);
    } catch (error) {
      if (error instanceof Refusal) return void explain(error);
      log.error(`${id}: ${messageOf(error)}`);
      void vscode.window.showErrorMessage(plain(messageOf(error)));
    }
  });
  context.subscriptions.push(command);
  return command;
}

/** Keeps the file analysed while the action runs, once the command's requirements are met. */
export async function runOnTarget(
  services: Services,
  id: string,
  argument: unknown,
  action: (target: ResolvedTarget) => unknown,
): Promise<void> {
  const target = requireTarget(services, argument);
  if (isIgnored(target.uri)) {
    const wayOut = { label: 'Stop ignoring it', command: 'permlens.stopIgnoring', argument: target.uri };
    throw new Refusal(`PermLens ignores ${path.basename(target.uri.fsPath)}.`, wayOut);
  }
  const hold = services.sessions.hold(target.uri);
  const { session } = hold;
  const { current, version } = services.focus;
  const chosen = target.indices
    ? { indices: target.indices, version: target.version ?? session.version }
    : current?.session === session
      ? { indices: current.indices, version }
      : { indices: [] };
  try {
    await checkRequirements(id, session);
    await action({ session, ...chosen });
  } finally {
    hold.dispose();
  }
}

/** Registers a command on a `CommandTarget`, or without one on the focus. */
export function registerCommand(
  services: Services,
  id: string,
  action: (target: ResolvedTarget, ...rest: unknown[]) => unknown,
): vscode.Disposable {
  return registerPlainCommand(services, id, (argument, ...rest) =>
    runOnTarget(services, id, argument, (target) => action(target, ...rest)),
  );
}
