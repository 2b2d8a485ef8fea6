import path from 'node:path';
import * as vscode from 'vscode';
import { type CommandId, COMMANDS, type Need } from '../commands';
import { isStudyFile, resultFileOf } from '../study/study-file/path';
import { checkRequirements } from './commands/requirements';
import { isIgnored } from './ignored';
import { fileAt } from './overview/address';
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

/** What the views offer to commands. */
export interface CommandServices extends Services {
  readonly openComparison: () => void;
  readonly refreshFiles: () => void;
}

/** A command whose entry has `needs` gets its file and tests in place of its first argument. */
export type CommandHandlers = {
  readonly [Id in CommandId]: (typeof COMMANDS)[Id] extends { needs: unknown }
    ? (services: CommandServices, target: ResolvedTarget, ...rest: unknown[]) => unknown
    : (services: CommandServices, ...args: unknown[]) => unknown;
};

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

/** Keeps the file analysed while the action runs, once the command's requirements are met. */
export async function runOnTarget(
  services: Services,
  needs: readonly Need[],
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
    await checkRequirements(needs, session);
    await action({ session, ...chosen });
  } finally {
    hold.dispose();
  }
}
