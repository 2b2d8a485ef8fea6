import type { Need } from '../../commands';
import type { StudySummary } from '../../present/summary/summary';
import { isWholeFamily } from '../../present/wording/study';
import { obstacleToComputing } from '../../study/computed/types';
import { questionOf } from '../pickers/question-picker';
import { Refusal } from '../refusal';
import { failureOf, isSettled, requireResults, summaryOf } from '../session/states';
import type { Session } from '../types';

/** Resolves to why a command cannot act on a file, if it cannot. */
type Requirement = (session: Session) => Promise<Refusal | false | undefined>;

/** Of a file that could not be read nothing is known, and the command may be what mends it. */
const onceRead =
  (judge: (summary: StudySummary, session: Session) => Refusal | false): Requirement =>
  async (session) => {
    await failureOf(session);
    const summary = summaryOf(session);
    return summary && judge(summary, session);
  };

const unless = (isMet: (summary: StudySummary) => unknown, reason: string): Requirement =>
  onceRead((summary) => !isMet(summary) && new Refusal(reason));

const READABLE: Requirement = async (session) => {
  await failureOf(session);
  return !summaryOf(session) && requireResults(session).then(() => false);
};

const ONE_FILE = unless(
  (summary) => !isWholeFamily(summary),
  'This is a family of files. Open the result file that the test is in.',
);

const WITH_NULL = onceRead(
  ({ info }, { uri }) =>
    !info.hasNull &&
    new Refusal('There is nothing to fit: this file holds p-values, but no permuted statistics.', {
      label: 'Attach them…',
      command: 'permlens.attachNull',
      argument: uri,
    }),
);

const COMPUTABLE = onceRead((summary) => {
  const obstacle = obstacleToComputing(summary);
  return obstacle !== undefined && new Refusal(`This file cannot be computed from raw data: ${obstacle}.`);
});

const RUNNING: Requirement = ({ state }) =>
  Promise.resolve(isSettled(state) && new Refusal('There is nothing to cancel: no analysis of this file is running.'));

const ASKING: Requirement = async (session) => {
  const failure = await failureOf(session);
  return (
    !questionOf(failure) &&
    new Refusal(failure?.message ?? 'PermLens has no question about this file.', {
      label: 'Change its settings…',
      command: 'permlens.changeSettings',
      argument: session.uri,
    })
  );
};

const REQUIREMENTS: Readonly<Record<Need, Requirement>> = {
  readable: READABLE,
  'one-file': ONE_FILE,
  null: WITH_NULL,
  computable: COMPUTABLE,
  refits: unless(({ hasRefits }) => hasRefits, 'There is nothing to reset: no test of this file is re-fitted.'),
  added: unless(({ rerun }) => rerun.added.length > 0, 'No permutations were added to this file.'),
  companion: unless(
    ({ companion, settings }) => companion ?? settings.observedValue !== undefined,
    'There is nothing to detach: no file was attached to this one.',
  ),
  'raw-data': unless(({ rawData }) => rawData, 'There is nothing to detach: this file has no raw data.'),
  question: ASKING,
  running: RUNNING,
};

/** Rejects with the reason if a command cannot act on this file, before it has asked the user anything. */
export async function checkRequirements(needs: readonly Need[], session: Session): Promise<void> {
  for (const need of needs) {
    const refusal = await REQUIREMENTS[need](session);
    if (refusal) throw refusal;
  }
}
