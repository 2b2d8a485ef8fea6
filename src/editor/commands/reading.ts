import * as vscode from 'vscode';
import type { Failure } from '../../study/failure';
import { registerCommand, type ResolvedTarget } from '../command';
import { pickCompanion } from '../pickers/companion-picker';
import { pickAnswer, type Question } from '../pickers/question-picker';
import { plain } from '../plain-text';
import { requireResults, summaryOf, until } from '../session/states';
import type { Services, Session } from '../types';

/** Waits until the file has been read, and gives what stands in the way, if anything. */
async function failureOf(session: Session): Promise<Failure | undefined> {
  await until(session, ({ kind }) => kind !== 'reading');
  return session.state.kind === 'failed' ? session.state.failure : undefined;
}

const questionOf = (failure: Failure | undefined): Question | undefined =>
  failure && 'question' in failure ? failure.question : undefined;

/** Puts each question that the reader has, until there is none left. Returns the one to which no answer was right. */
async function putQuestions(session: Session, change: Session['change']): Promise<Question | undefined> {
  for (let question = questionOf(await failureOf(session)); question; question = questionOf(await failureOf(session))) {
    const answer = await pickAnswer(question);
    if (typeof answer !== 'string') return answer === null ? question : undefined;
    await change({ kind: 'settings', patch: { [question.option]: answer } });
  }
  return undefined;
}

/** Nothing is saved until the two files have been read together. */
async function attachAs(session: Session, role: 'null' | 'observed', given?: vscode.Uri): Promise<void> {
  const picked = given ?? (await pickCompanion(session.uri, role));
  if (picked === undefined) return;
  await session.tryOut(async (change) => {
    await change({
      kind: 'companion',
      companion: typeof picked === 'string' ? undefined : { role, path: picked.fsPath },
    });
    if (typeof picked === 'string') await change({ kind: 'settings', patch: { observedValue: picked } });
    await putQuestions(session, change);
    const failure = await failureOf(session);
    if (failure && !questionOf(failure)) throw new Error(`Not attached. ${failure.message}`);
    return session.state.kind === 'ready';
  });
}

export async function answerQuestions(session: Session): Promise<void> {
  const unanswered = await putQuestions(session, (change) => session.change(change));
  if (unanswered?.otherwise) await attachAs(session, unanswered.otherwise);
}

async function attach({ session }: ResolvedTarget, given: unknown): Promise<void> {
  const failure = await failureOf(session);
  const summary = summaryOf(session);
  const current = summary?.settings.observedValue === undefined ? summary?.companion?.role : 'observed';
  await attachAs(
    session,
    failure?.kind === 'companion' ? failure.role : (current ?? 'null'),
    given instanceof vscode.Uri ? given : undefined,
  );
}

async function reanalyze({ session }: ResolvedTarget): Promise<void> {
  await session.reanalyze();
  await answerQuestions(session);
  const failure = await failureOf(session);
  if (failure?.kind === 'companion') return attachAs(session, failure.role);
  if (failure && !questionOf(failure)) throw new Error(failure.message);
}

async function copySnippet({ session }: ResolvedTarget): Promise<void> {
  const snippets = (await requireResults(session)).info.snippets ?? [];
  if (snippets.length === 0) throw new Error('There is no export code for this file.');
  const items = snippets.map(({ language, code }) => ({ label: language, detail: plain(code), code }));
  const picked =
    items.length === 1
      ? items[0]
      : await vscode.window.showQuickPick(items, { title: 'Copy code that exports the null' });
  if (!picked) return;
  await vscode.env.clipboard.writeText(picked.code);
  void vscode.window.showInformationMessage(
    `Copied the ${picked.label} code. Run it where you ran the tests, then attach the file that it writes.`,
  );
}

export function registerReadingCommands(services: Services): void {
  registerCommand(services, 'permlens.attachNull', attach);
  registerCommand(services, 'permlens.detachCompanion', ({ session }) =>
    session.change({ kind: 'companion', companion: undefined }),
  );
  registerCommand(services, 'permlens.answerQuestion', ({ session }) => answerQuestions(session));
  registerCommand(services, 'permlens.copySnippet', copySnippet);
  registerCommand(services, 'permlens.reanalyze', reanalyze);
  registerCommand(services, 'permlens.cancel', ({ session }) => session.cancel());
}
