import type { StudySummary } from '../../present/summary/summary';
import type { Failure } from '../../study/failure';
import type { Session, SessionState } from '../types';

/** The p-values are final, or there will be none. */
export const isFitted = (state: SessionState): boolean =>
  state.kind !== 'reading' && (state.kind !== 'ready' || state.summary.phase !== 'fitting');

export const isSettled = (state: SessionState): boolean =>
  state.kind !== 'reading' && (state.kind !== 'ready' || state.summary.phase === 'done');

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

/** Waits for final p-values, and rejects with a message for the user if there are none. */
export async function requireResults(session: Session): Promise<StudySummary> {
  await until(session, isFitted);
  const { state } = session;
  if (state.kind === 'ready') return state.summary;
  throw new Error(
    state.kind === 'failed'
      ? state.failure.message
      : 'The analysis was cancelled. Run "PermLens: Analyse This File" first.',
  );
}

/** Waits until the file has been read, and gives what stands in the way, if anything. */
export async function failureOf(session: Session): Promise<Failure | undefined> {
  await until(session, ({ kind }) => kind !== 'reading');
  return session.state.kind === 'failed' ? session.state.failure : undefined;
}
