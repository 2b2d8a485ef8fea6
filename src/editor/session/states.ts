import type { StudySummary } from '../../present/summary/summary';
import type { Failure } from '../../study/failure';
import type { Session, SessionState } from '../types';

export const isPaused = (state: SessionState): boolean => state.kind === 'ready' && state.summary.isPaused === true;

/** The p-values are final, or no more will come. */
export const isFitted = (state: SessionState): boolean =>
  state.kind !== 'reading' && (state.kind !== 'ready' || state.summary.phase !== 'fitting' || isPaused(state));

/** Every test is on show, though some may yet be computed, or none will be. */
export const hasAllTests = (state: SessionState): boolean =>
  isFitted(state) || (state.kind === 'ready' && state.summary.isComputing === true);

export const isSettled = (state: SessionState): boolean =>
  state.kind !== 'reading' && (state.kind !== 'ready' || state.summary.phase === 'done' || isPaused(state));

/** The file only looked like results, and PermLens keeps quiet about it. */
export const isUnrelated = (state: SessionState): boolean =>
  state.kind === 'failed' && state.failure.kind === 'unrecognized';

export const summaryOf = ({ state }: Pick<Session, 'state'>): StudySummary | undefined =>
  state.kind === 'ready' ? state.summary : undefined;

export function until(
  session: Pick<Session, 'state' | 'onDidChange'>,
  holds: (state: SessionState) => boolean,
): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (!holds(session.state)) return;
      listener.dispose();
      resolve();
    };
    const listener = session.onDidChange(check);
    check();
  });
}

/** Waits for all tests, and rejects with a message for the user if there are none. */
export async function requireResults(session: Session): Promise<StudySummary> {
  // Another change may withdraw the results before this goes on.
  while (!hasAllTests(session.state)) await until(session, hasAllTests);
  const { state } = session;
  if (state.kind === 'ready') return state.summary;
  throw new Error(
    state.kind === 'failed'
      ? state.failure.message
      : 'The analysis was cancelled. Run "PermLens: Analyse This File" first.',
  );
}

/** Asks again for as long as other changes outdate the answer. Rejects if indices of `version` may mean other tests by now. */
export async function askSteadily<Answer>(
  session: Session,
  ask: () => Promise<Answer | undefined>,
  version: string | undefined = session.version,
): Promise<Answer> {
  for (let asked: SessionState | undefined; (await requireResults(session)).version === version;) {
    if (session.state === asked) break;
    asked = session.state;
    const answer = await ask();
    if (answer !== undefined) return answer;
  }
  throw new Error('The file has changed. Try again.');
}

/** Waits until the file has been read, and gives what stands in the way, if anything. */
export async function failureOf(session: Session): Promise<Failure | undefined> {
  await until(session, ({ kind }) => kind !== 'reading');
  return session.state.kind === 'failed' ? session.state.failure : undefined;
}
