import * as vscode from 'vscode';
import type { Change } from '../../study/changes/plan-change';
import type { CommandHandlers } from '../command';
import { pickCompanion } from '../pickers/companion-picker';
import { putQuestions, questionOf } from '../pickers/question-picker';
import { allow } from '../session/access';
import { failureOf, requireResults, summaryOf } from '../session/states';
import type { Services, Session } from '../types';

type Role = 'null' | 'observed';

const putReaderQuestions = (session: Session, change: Session['change']): ReturnType<typeof putQuestions> =>
  putQuestions(async () => questionOf(await failureOf(session)), change);

/** Nothing is saved until the files have been read together. */
async function tryFiles(session: Session, changes: readonly Change[]): Promise<void> {
  await session.tryOut(async (change) => {
    for (const each of changes) await change(each);
    await putReaderQuestions(session, change);
    const failure = await failureOf(session);
    // Batches that are still being written are read when they are done.
    const isWaiting = failure?.kind === 'incomplete' && session.awaitsBatches;
    if (failure && !isWaiting && !questionOf(failure)) throw new Error(`Not attached. ${failure.message}`);
    return isWaiting || session.state.kind === 'ready';
  });
}

async function pickFiles(
  { context }: Services,
  session: Session,
  role: Role,
  title: string,
  given: unknown,
): ReturnType<typeof pickCompanion> {
  const uris = [given].flat().filter((each) => each instanceof vscode.Uri);
  const picked = uris.length > 0 ? uris.map(({ fsPath }) => fsPath) : await pickCompanion(session.uri, role, title);
  if (Array.isArray(picked)) await allow(context.workspaceState, picked);
  return picked;
}

async function askToReplace(): Promise<'add' | 'replace' | undefined> {
  const items = [
    {
      label: 'Add to it',
      detail: 'The new permutations join those of their tests. Every other test keeps its result.',
      choice: 'add',
    },
    {
      label: 'Replace it',
      detail: 'Only the new files count. A test that they lack has no p-value.',
      choice: 'replace',
    },
  ] as const;
  return (
    await vscode.window.showQuickPick(items, {
      title: 'This file has permuted statistics already',
      ignoreFocusOut: true,
    })
  )?.choice;
}

async function attachAs(services: Services, session: Session, role: Role, given?: unknown): Promise<void> {
  const picked = await pickFiles(
    services,
    session,
    role,
    role === 'null' ? 'Attach permutation statistics' : 'Attach observed values',
    given,
  );
  if (picked === undefined) return;
  if (typeof picked === 'string')
    return tryFiles(session, [
      { kind: 'companion', companion: undefined },
      { kind: 'settings', patch: { observedValue: picked } },
    ]);
  await failureOf(session);
  const choice = role === 'null' && summaryOf(session)?.info.hasNull ? await askToReplace() : 'replace';
  const [path, ...more] = picked;
  if (choice === 'add') await tryFiles(session, [{ kind: 'add-null', paths: picked }]);
  if (choice === 'replace')
    await tryFiles(session, [{ kind: 'companion', companion: { role, path, ...(more.length > 0 && { more }) } }]);
}

async function addPermutations(services: Services, session: Session, given: unknown): Promise<void> {
  if (!(await requireResults(session)).info.hasNull) return attachAs(services, session, 'null', given);
  const paths = await pickFiles(services, session, 'null', 'Add more permutations, run with a new seed', given);
  if (Array.isArray(paths)) await tryFiles(session, [{ kind: 'add-null', paths }]);
}

export async function answerQuestions(services: Services, session: Session): Promise<void> {
  const unanswered = await putReaderQuestions(session, (change) => session.change(change));
  if (unanswered?.question.otherwise && !unanswered.gaveUp)
    await attachAs(services, session, unanswered.question.otherwise);
}

async function attach(services: Services, session: Session, given: unknown): Promise<void> {
  const failure = await failureOf(session);
  const summary = summaryOf(session);
  const current = summary?.settings.observedValue === undefined ? summary?.companion?.role : 'observed';
  await attachAs(services, session, failure?.kind === 'companion' ? failure.role : (current ?? 'null'), given);
}

async function reanalyze(services: Services, session: Session): Promise<void> {
  await session.reanalyze();
  await answerQuestions(services, session);
  const failure = await failureOf(session);
  if (failure?.kind === 'companion') return attachAs(services, session, failure.role);
  if (failure?.kind === 'unreachable') return vscode.commands.executeCommand('permlens.locate', session.uri);
  if (failure && !questionOf(failure)) throw new Error(failure.message);
}

export const READING_COMMANDS = {
  attachNull: (services, { session }, given) => attach(services, session, given),
  addPermutations: (services, { session }, given) => addPermutations(services, session, given),
  removeAdded: (_, { session }) => session.change({ kind: 'add-null', paths: [] }),
  detachCompanion: (_, { session }) => session.change({ kind: 'companion', companion: undefined }),
  answerQuestion: (services, { session }) => answerQuestions(services, session),
  reanalyze: (services, { session }) => reanalyze(services, session),
  cancel: (_, { session }) => session.cancel(),
} satisfies Partial<CommandHandlers>;
