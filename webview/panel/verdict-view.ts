import type { Remark } from '../../src/present/actions';
import type { CommandIn } from '../../src/commands';
import type { Verdict } from '../../src/present/panel/types';
import { type Child, el } from '../shared/dom';
import { button } from '../shared/toolkit';
import { renderAnswer, renderCall } from '../shared/verdict';
import { attempt } from './error-bar';
import { runCommand } from './store';

export const run = (command: CommandIn<'panel'>): void => attempt(runCommand(command));

function copyButton(): HTMLElement {
  const copy = el('button', { type: 'button', class: 'copy' }, 'Copy');
  copy.addEventListener('click', () => attempt(runCommand('copyPValue').then(() => (copy.textContent = 'Copied'))));
  return copy;
}

const renderNext = ({ text, action }: Remark): HTMLElement =>
  el(
    'div',
    { class: 'next' },
    text !== '' && el('p', {}, text),
    action && button(action.label, () => run(action.command)),
  );

/** The answer, its significance and at most one next step. */
export const renderVerdict = (verdict: Verdict): Child[] => [
  renderAnswer(verdict, copyButton()),
  renderCall(verdict),
  verdict.next && renderNext(verdict.next),
];
