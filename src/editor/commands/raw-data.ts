import type { StudySummary } from '../../present/summary/summary';
import { describeMismatch } from '../../present/wording/computed';
import type { Question } from '../../study/failure';
import type { CommandHandlers, ResolvedTarget } from '../command';
import { putQuestions, questionOf } from '../pickers/question-picker';
import { pickRawData } from '../pickers/raw-data-picker';
import { Refusal } from '../refusal';
import { hasAllTests, requireResults, summaryOf, until } from '../session/states';
import type { Services, Session } from '../types';
import { requireTest } from './targets';

/** What stands between the raw data and computing: a reader's question, or else the blocks. */
async function nextQuestion(session: Session): Promise<Question | undefined> {
  await until(session, hasAllTests);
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

/** Requests that have come while an earlier one waits for its turn or for the files. They are asked for those only once. */
interface Gathering {
  /** Each request's tests. None stands for the whole file. */
  readonly requests: (readonly string[])[];
  readonly done: Promise<void>;
}

const gatherings = new WeakMap<Session, Gathering>();

/** Nothing is saved until the raw data have reproduced the file. */
function gather(services: Services, session: Session): Gathering {
  const requests: Gathering['requests'] = [];
  const findFiles = async (): Promise<StudySummary['rawData']> => {
    const summary = await requireResults(session);
    return summary.rawData ?? pickRawData(services, summary);
  };
  const done = session.tryOut(async (change) => {
    const paths = await findFiles().finally(() => gatherings.delete(session));
    if (!paths) return false;
    await change({
      kind: 'compute',
      paths,
      tests: requests.every(({ length }) => length) ? requests.flat() : undefined,
    });
    return recognise(session, change);
  });
  gatherings.set(session, { requests, done });
  return { requests, done };
}

/** Without `indices`, it is the whole file. */
async function compute(
  services: Services,
  { session, version }: ResolvedTarget,
  indices: readonly number[],
): Promise<void> {
  const tests = await Promise.all(indices.map((index) => requireTest(session, index, version)));
  if (tests.length > 0 && tests.every(({ isCountEnough }) => isCountEnough))
    throw new Refusal('There is nothing to compute: the permutations count this p well enough.');
  const earlier = gatherings.get(session);
  const { requests, done } = earlier ?? gather(services, session);
  requests.push(tests.map(({ id }) => id));
  // The first request tells the user of a failure.
  await (earlier ? done.catch(() => undefined) : done);
}

export const RAW_DATA_COMMANDS = {
  computeFromRawData: (services, target) => compute(services, target, target.indices),
  computeAll: (services, target) => compute(services, target, []),
  detachRawData: (_, { session }) => session.change({ kind: 'detach-raw-data' }),
} satisfies Partial<CommandHandlers>;
