import type { Locator } from 'playwright-core';

/** Texts from top to bottom, with plain single spaces. The workbench reuses elements, so their order in the page means nothing. */
export function textsOf(locator: Locator): Promise<string[]> {
  return locator.evaluateAll((elements: HTMLElement[]) =>
    elements
      .map((element) => ({ box: element.getBoundingClientRect(), text: element.innerText.replace(/\s+/g, ' ').trim() }))
      .sort((a, b) => a.box.top - b.box.top || a.box.left - b.box.left)
      .map(({ text }) => text),
  );
}
