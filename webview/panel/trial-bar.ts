import type { Preview } from '../../src/present/panel/types';
import { el, fill } from '../shared/dom';
import { button } from '../shared/toolkit';
import { attempt } from './error-bar';
import { host, store } from './store';

export function applyDraft(): void {
  const { view, draft } = store;
  if (view && draft !== undefined) attempt(host.request('applyThreshold', { token: view.token, exceedances: draft }));
}

/** Shows what is being tried beside what is saved. It floats, so that nothing moves under a drag. */
export class TrialBar {
  private readonly text = el('div', { role: 'status' });
  private readonly apply = button('Apply', applyDraft);
  private readonly buttons = el(
    'div',
    { class: 'buttons' },
    this.apply,
    button('Discard', () => store.tryThreshold(undefined), 'secondary'),
  );
  readonly element = el('section', { class: 'trial', 'aria-label': 'Preview', hidden: true }, this.text, this.buttons);

  show(preview: Preview | undefined, savedP: string): void {
    this.element.hidden = !preview;
    if (!preview) return;
    fill(
      this.text,
      el('p', {}, el('strong', { class: 'tried-p' }, preview.p), el('span', { class: 'muted' }, ` · saved: ${savedP}`)),
      el('p', { class: 'small' }, preview.summary),
    );
    this.buttons.hidden = store.pickerPreviewing;
    this.apply.disabled = !preview.usable;
  }
}
