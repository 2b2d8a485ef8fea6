import type { SettingsPatch, TestResult } from '../../study/types';
import type { ResolvedTarget } from '../command';
import { pickTest } from '../pickers/test-picker';
import { requireResults } from '../session/states';
import type { Session } from '../types';

/** The target's tests; where it names none, the one that the user picks. Empty if they pick none. */
export async function requireTests({ session, indices }: ResolvedTarget, title: string): Promise<readonly number[]> {
  await requireResults(session);
  if (indices.length > 0) return indices;
  const index = await pickTest(session, title);
  return index === undefined ? [] : [index];
}

export async function requireTest(session: Session, index: number): Promise<TestResult> {
  const test = await session.ask('test', index);
  if (!test) throw new Error('The file has changed. Try again.');
  return test;
}

/** A picker may stay open while the file is rewritten, and the choice must not land on another test. */
export async function assertSameTest(session: Session, { index, id }: TestResult): Promise<void> {
  await requireResults(session);
  if ((await session.ask('test', index))?.id !== id) throw new Error('The file changed while you were choosing, so nothing was re-fitted. Try again.');
}

/** Settings given as a command's second argument, as from a key binding. The worker checks their values. */
export const givenPatch = (argument: unknown): SettingsPatch | undefined =>
  typeof argument === 'object' && argument !== null && !Array.isArray(argument) && !('groupId' in argument) ? argument : undefined;
