import * as vscode from 'vscode';
import type { Failure } from '../../study/failure';
import { plain } from '../plain-text';

export type Question = Extract<Failure, { kind: 'ambiguous' }>['question'];

export const questionOf = (failure: Failure | undefined): Question | undefined =>
  failure && 'question' in failure ? failure.question : undefined;

const OTHERWISE = {
  null: 'Attach the permuted statistics from another file',
  observed: 'Attach or type the observed values',
} as const;

/** One of the question's values, null for none of them, or undefined where the user gave up. */
export async function pickAnswer({
  prompt,
  choices,
  preview,
  otherwise,
}: Question): Promise<string | null | undefined> {
  const previewLines = preview
    .split('\n')
    .filter(Boolean)
    .map((line) => ({ label: '', description: plain(line) }));
  const items: (vscode.QuickPickItem & { value?: string | null })[] = [
    ...choices.map(({ value, label, detail }) => ({ label: plain(label), detail: detail && plain(detail), value })),
    { label: 'None of these', detail: otherwise && OTHERWISE[otherwise], value: null },
    { label: 'Preview', kind: vscode.QuickPickItemKind.Separator },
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
