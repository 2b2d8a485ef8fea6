import * as vscode from 'vscode';
import type { LabelledTest } from '../../present/text/labels';
import type { SettingsPatch } from '../../study/settings/options';
import type { ResolvedTarget } from '../command';
import { pickTest } from '../pickers/test-picker';
import { askSteadily, requireResults } from '../session/states';
import type { Session } from '../types';

/** The target with its tests; where it names none, with the one that the user picks. Undefined if they pick none. */
export async function requireTests(target: ResolvedTarget, title: string): Promise<ResolvedTarget | undefined> {
  const { session } = target;
  const { version } = await requireResults(session);
  if (target.indices.length > 0) return target;
  const index = await pickTest(session, title);
  return index === undefined ? undefined : { session, version, indices: [index] };
}

export const requireTest = (session: Session, index: number, version?: string): Promise<LabelledTest> =>
  askSteadily(session, () => session.ask('test', index), version);

/** The files selected in the Explorer, which gives addresses, or in the Result Files view, whose entries have one. */
export const urisIn = (selection: unknown): vscode.Uri[] =>
  [selection]
    .flat()
    .map((item) => (typeof item === 'object' && item !== null && 'uri' in item ? item.uri : item))
    .filter((uri) => uri instanceof vscode.Uri);

/** Settings given as a command's second argument, as from a key binding. The worker checks their values. */
export const givenPatch = (argument: unknown): SettingsPatch | undefined =>
  typeof argument === 'object' && argument !== null && !Array.isArray(argument) && !('groupId' in argument)
    ? argument
    : undefined;
