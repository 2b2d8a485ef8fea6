import * as vscode from 'vscode';
import type { Failure, Question } from '../../study/failure';
import { plain } from '../plain-text';
import type { Session } from '../types';

export const questionOf = (failure: Failure | undefined): Question | undefined =>
  failure && 'question' in failure ? failure.question : undefined;

const OTHERWISE = {
  null: 'Attach the permuted statistics from another file',
  observed: 'Attach or type the observed values',
} as const;

/** One of the question's values, null for none of them, or undefined where the user gave up. */
async function pickAnswer({ prompt, choices, preview, otherwise }: Question): Promise<string | null | undefined> {
  const previewLines = preview
    .split('\n')
    .filter(Boolean)
    .map((line) => ({ label: '', description: plain(line) }));
  const items: (vscode.QuickPickItem & { value?: string | null })[] = [
    ...choices.map(({ value, label, detail }) => ({ label: plain(label), detail: detail && plain(detail), value })),
    { label: 'None of these', detail: otherwise && OTHERWISE[otherwise], value: null },
    ...(preview ? [{ label: 'Preview', kind: vscode.QuickPickItemKind.Separator }] : []),
    ...previewLines,
  ];
  for (;;) {
    const picked = await vscode.window.showQuickPick(items, {
      title: plain(prompt),
      placeHolder: 'You can change your answer later, under Change Settings',
      ignoreFocusOut: true,
    });
    if (!picked || picked.value !== undefined) return picked?.value;
  }
}

/** Puts each question that `next` comes up with, until there is none. Returns the one that got no answer, if any. */
export async function putQuestions(
  next: () => Promise<Question | undefined>,
  change: Session['change'],
): Promise<{ question: Question; gaveUp: boolean } | undefined> {
  for (let question = await next(); question; question = await next()) {
    const answer = await pickAnswer(question);
    if (typeof answer !== 'string') return { question, gaveUp: answer === undefined };
    await change({ kind: 'settings', patch: { [question.option]: answer } });
  }
  return undefined;
}
