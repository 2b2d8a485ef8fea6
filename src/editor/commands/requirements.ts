import { obstacleToComputing } from '../../study/computed/wording';
import { isWholeFamily } from '../../study/describe';
import type { StudySummary } from '../../study/types';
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

/** Re-fits are counted only once every test is in. */
const REFITTED = unless(
  ({ phase, counts }) =>
    phase === 'fitting' ||
    counts.refitted > 0 ||
    counts.byFinding['refit-test-gone'] ||
    counts.byFinding['refit-data-changed'],
  'There is nothing to reset: no test of this file is re-fitted.',
);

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

const FITTABLE = [READABLE, ONE_FILE, WITH_NULL];

/** By a command's id after `permlens.`. What depends on the chosen tests, the command checks itself. */
const REQUIREMENTS: Readonly<Record<string, readonly Requirement[]>> = {
  refit: FITTABLE,
  refitAll: FITTABLE,
  changeTestSettings: FITTABLE,
  useGamma: FITTABLE,
  useCalibrated: FITTABLE,
  compareMethods: [READABLE, WITH_NULL],
  reset: [ONE_FILE, REFITTED],
  resetAll: [ONE_FILE, REFITTED],
  attachNull: [ONE_FILE],
  addPermutations: [ONE_FILE],
  computeFromRawData: [ONE_FILE, COMPUTABLE],
  computeAll: [ONE_FILE, COMPUTABLE],
  removeAdded: [unless(({ rerun }) => rerun.added.length > 0, 'No permutations were added to this file.')],
  detachCompanion: [
    unless(
      ({ companion, settings }) => companion ?? settings.observedValue !== undefined,
      'There is nothing to detach: no file was attached to this one.',
    ),
  ],
  detachRawData: [unless(({ rawData }) => rawData, 'There is nothing to detach: this file has no raw data.')],
  export: [READABLE],
  answerQuestion: [ASKING],
  cancel: [RUNNING],
};

/** Rejects with the reason if the command cannot act on this file, before it has asked the user anything. */
export async function checkRequirements(id: string, session: Session): Promise<void> {
  for (const requirement of REQUIREMENTS[id.replace('permlens.', '')] ?? []) {
    const refusal = await requirement(session);
    if (refusal) throw refusal;
  }
}
