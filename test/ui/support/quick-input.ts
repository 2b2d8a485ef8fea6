import type { Locator, Page } from 'playwright-core';
import { textsOf } from './texts';

/** The box at the top of the window: the palette, quick picks, input boxes and the file dialog. */
export class QuickInput {
  readonly widget: Locator;
  readonly input: Locator;
  readonly rows: Locator;

  constructor(page: Page) {
    this.widget = page.locator('.quick-input-widget:visible');
    this.input = this.widget.locator('input[type=text]');
    this.rows = this.widget.locator('.quick-input-list .monaco-list-row:visible');
  }

  /** The texts of the rows on screen. */
  items() {
    return textsOf(this.rows);
  }

  /** The prompt or the validation message. */
  async message() {
    return (await textsOf(this.widget.locator('.quick-input-message'))).join(' ');
  }

  /** Clicks the first row on screen that contains the text. In a long list, type first. */
  pick(text: string | RegExp) {
    return this.rows.filter({ hasText: text }).first().click();
  }

  type(text: string) {
    return this.input.fill(text);
  }

  press(key: string) {
    return this.input.press(key);
  }

  /** Types and presses Enter. */
  async enter(text: string) {
    await this.type(text);
    await this.press('Enter');
  }

  /** Answers an open or save dialog. */
  async choosePath(file: string) {
    // The dialog overwrites its input once it has listed the first folder.
    await this.rows.first().waitFor();
    await this.type(file);
    await this.widget.locator('.quick-input-progress.active').waitFor({ state: 'detached' });
    await this.press('Enter');
  }
}
