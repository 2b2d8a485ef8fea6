import type { Page } from 'playwright-core';

/** What the workbench logs by itself, with no extension installed: its closed-source signing module is absent. */
const NOISE = [/vsda(\.js|_bg\.wasm)/, /\/fake\.html/];

/** A list that grows with the console errors, content-policy violations and uncaught exceptions of a page and its frames. */
export function collectErrors(page: Page) {
  const errors: string[] = [];
  const note = (text: string) => {
    if (!NOISE.some((pattern) => pattern.test(text))) errors.push(text);
  };
  page.on('pageerror', (error) => note(error.stack || error.message));
  page.on('console', (message) => {
    if (message.type() === 'error' || /Content.Security.Policy/i.test(message.text()))
      note(`${message.text()} (${message.location().url})`);
  });
  return errors;
}
