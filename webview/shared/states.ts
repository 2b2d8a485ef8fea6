import { el } from './dom';
import { button, progressRing } from './toolkit';

export interface StateAction {
  readonly label: string;
  readonly run: () => void;
}

function state(
  role: 'status' | 'alert',
  title: string,
  text: string,
  actions: readonly StateAction[],
  icon?: HTMLElement,
): HTMLElement {
  const buttons = actions.map(({ label, run }, position) =>
    button(label, run, position === 0 && !icon ? 'primary' : 'secondary'),
  );
  return el(
    'div',
    { class: `state ${role}`, role },
    icon,
    el('h2', {}, title),
    text !== '' && el('p', {}, text),
    ...buttons,
  );
}

export const emptyState = (title: string, text: string, actions: readonly StateAction[] = []): HTMLElement =>
  state('status', title, text, actions);

export const loadingState = (title: string, text: string = '', actions: readonly StateAction[] = []): HTMLElement =>
  state('status', title, text, actions, progressRing());

export const errorState = (title: string, text: string, actions: readonly StateAction[] = []): HTMLElement =>
  state('alert', title, text, actions);
