import { describeMismatch } from '../../present/wording/computed';
import { ENOUGH_TO_COUNT } from '../../study/computed/types';
import type { Question } from '../../study/failure';
import type { CommandHandlers, ResolvedTarget } from '../command';
import { putQuestions, questionOf } from '../pickers/question-picker';
import { pickRawData } from '../pickers/raw-data-picker';
import { Refusal } from '../refusal';
import { isFitted, requireResults, summaryOf, until } from '../session/states';
import type { Services, Session } from '../types';
import { requireTest } from './targets';

/** What stands between the raw data and computing: a reader's question, or else the blocks. */
async function nextQuestion(session: Session): Promise<Question | undefined> {
  await until(session, (state) => isFitted(state) || (state.kind === 'ready' && state.summary.isComputing === true));
  if (session.state.kind === 'failed') return questionOf(session.state.failure);
  const { mismatch, blockColumns = [] } = summaryOf(session)?.files[0].computation ?? {};
  const prompt = 'The file was not permuted freely. Within the blocks of which column?';
  const choices = blockColumns.map((name) => ({ value: name, label: name }));
  return mismatch && choices.length > 0 ? { option: 'blockColumn', prompt, choices, preview: '' } : undefined;
}

/** Puts each question until the test is recognised. False if the user gives up; rejects if the data are of no use. */
async function recognise(session: Session, change: Session['change']): Promise<boolean> {
  const unanswered = await putQuestions(() => nextQuestion(session), change);
  const { state } = session;
  const computation = summaryOf(session)?.files[0].computation;
  const cause =
    state.kind === 'failed' && !unanswered ? state.failure.message : computation && describeMismatch(computation);
  if (cause) throw new Error(`Not computed. ${cause}`);
  return state.kind === 'ready';
}

/** Nothing is saved until the raw data have reproduced the file. Without `indices`, it is the whole file. */
async function compute(
  services: Services,
  { session, version }: ResolvedTarget,
  indices: readonly number[],
): Promise<void> {
  const summary = await requireResults(session);
  if (indices.length > 0 && version !== summary.version) throw new Error('The file has changed. Try again.');
  const tests = await Promise.all(indices.map((index) => requireTest(session, index)));
  if (
    tests.length > 0 &&
    tests.every(
      ({ exceeding, answer, fragility }) => (exceeding >= ENOUGH_TO_COUNT && !fragility) || answer.kind === 'exact',
    )
  )
    throw new Refusal('There is nothing to compute: the permutations count this p well enough.');
  const paths = summary.rawData ?? (await pickRawData(services, summary));
  if (!paths) return;
  await session.tryOut(async (change) => {
    await change({ kind: 'compute', paths, tests: tests.length > 0 ? tests.map(({ id }) => id) : undefined });
    return recognise(session, change);
  });
}

export const RAW_DATA_COMMANDS = {
  computeFromRawData: (services, target) => compute(services, target, target.indices),
  computeAll: (services, target) => compute(services, target, []),
  detachRawData: (_, { session }) => session.change({ kind: 'detach-raw-data' }),
} satisfies Partial<CommandHandlers>;
