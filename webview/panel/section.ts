import { oneAtATime } from '../../src/protocol/one-at-a-time';
import type { Unavailable } from '../../src/study/detail/types';
import { el } from '../shared/dom';
import { store } from './store';

/** A heading that opens and closes, and remembers which. */
export function section(
  id: string,
  title: string,
  openAtFirst: boolean,
  ...content: HTMLElement[]
): HTMLDetailsElement {
  const open = store.remembered.open[id] ?? openAtFirst;
  const details = el(
    'details',
    { id, class: 'section', open },
    el('summary', {}, title),
    el('div', { class: 'stack' }, ...content),
  );
  details.addEventListener('toggle', () => store.update({ open: { ...store.remembered.open, [id]: details.open } }));
  return details;
}

export interface LazySection<Data> {
  readonly id: string;
  readonly title: string;
  /** What the data depend on besides the test. */
  readonly dependsOn?: () => unknown;
  readonly fetch: (token: string) => Promise<Data | Unavailable | undefined>;
  readonly body: HTMLElement;
  readonly draw: (data: Data, subject: string) => void;
}

/** A section whose content is computed only while it is open. */
export function lazySection<Data extends object>({
  id,
  title,
  dependsOn,
  fetch,
  body,
  draw,
}: LazySection<Data>): HTMLDetailsElement {
  const message = el('p', { class: 'muted', role: 'status' });
  const details = section(id, title, false, message, body);
  let loaded: { readonly token: string; readonly extra: unknown } | undefined;

  const say = (text: string | undefined): void => {
    message.textContent = text ?? '';
    message.hidden = text === undefined;
    body.hidden = text !== undefined;
    body.classList.remove('outdated');
  };

  const load = oneAtATime(
    async () => {
      const { view } = store;
      const extra = dependsOn?.();
      if (!view || !details.open || (loaded?.token === view.token && loaded.extra === extra)) return;
      const data = await fetch(view.token);
      if (!data || store.view?.token !== view.token) return;
      loaded = { token: view.token, extra };
      if ('unavailable' in data) return say(data.unavailable);
      say(undefined);
      draw(data, view.detail.id);
    },
    (error) => say(error.message),
  );

  say('Computing…');
  store.onChange(() => {
    const outdated = loaded?.token !== store.view?.token;
    // Keeping the old content's room stops the page from jumping.
    body.classList.toggle('outdated', outdated);
    if (outdated && body.hidden) say('Computing…');
    if (outdated) loaded = undefined;
    load();
  });
  return details;
}
