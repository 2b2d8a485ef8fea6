import { oneAtATime } from '../../src/protocol/one-at-a-time';
import type { TestDetail, Unavailable } from '../../src/present/panel/types';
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
    el('summary', {}, el('span', {}, title, ' ', el('span', { class: 'answer' }))),
    el('div', { class: 'stack' }, ...content),
  );
  details.addEventListener('toggle', () => store.update({ open: { ...store.remembered.open, [id]: details.open } }));
  return details;
}

/** Puts a section's answer, such as "About 6×", behind its title. */
export function showAnswer(details: HTMLDetailsElement, answer: string): void {
  details.querySelector('.answer')?.replaceChildren(answer);
}

/** A closed section waits this long before it works out its answer, so that stepping through tests stays quick. */
const REST_MS = 400;

export interface LazySection<Data> {
  readonly id: string;
  readonly title: string;
  /** What the data depend on besides the test. */
  readonly dependsOn?: () => unknown;
  readonly fetch: (token: string) => Promise<Data | Unavailable | undefined>;
  readonly body: HTMLElement;
  readonly draw: (data: Data, subject: string) => void;
  /** A few words for the header. With it the data are fetched while the section is closed too. */
  readonly answer?: (data: Data) => string;
  /** The section is hidden for other tests. */
  readonly applies?: (detail: TestDetail) => boolean;
}

/** A section whose content is drawn only while it is open. */
export function lazySection<Data extends object>({
  id,
  title,
  dependsOn,
  fetch,
  body,
  draw,
  answer,
  applies,
}: LazySection<Data>): HTMLDetailsElement {
  const message = el('p', { class: 'muted', role: 'status' });
  const details = section(id, title, false, message, body);
  let loaded: { readonly token: string; readonly extra: unknown; readonly data: Data | Unavailable } | undefined;
  let drawn: typeof loaded;
  let rest: ReturnType<typeof setTimeout> | undefined;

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
      if (!view || details.hidden || !(details.open || (answer && view.detail.plots))) return;
      if (loaded?.token !== view.token || loaded.extra !== extra) {
        const data = await fetch(view.token);
        if (!data || store.view?.token !== view.token) return;
        loaded = { token: view.token, extra, data };
        if (answer) showAnswer(details, 'unavailable' in data ? 'Does not apply' : answer(data));
      }
      if (!details.open || drawn === loaded) return;
      drawn = loaded;
      if ('unavailable' in loaded.data) return say(loaded.data.unavailable);
      say(undefined);
      draw(loaded.data, view.detail.id);
    },
    (error) => say(error.message),
  );

  say('Computing…');
  store.onChange(() => {
    if (store.view && applies) details.hidden = !applies(store.view.detail);
    const outdated = loaded?.token !== store.view?.token;
    // Keeping the old content's room stops the page from jumping.
    body.classList.toggle('outdated', outdated || drawn?.token !== loaded?.token);
    if (outdated && body.hidden) say('Computing…');
    if (outdated) {
      loaded = undefined;
      showAnswer(details, '');
    }
    clearTimeout(rest);
    if (details.open) load();
    else if (answer) rest = setTimeout(load, REST_MS);
  });
  return details;
}
