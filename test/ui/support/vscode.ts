import fs from 'node:fs';
import path from 'node:path';
import type { Page } from 'playwright-core';
import { launchBrowser } from '../../../scripts/host/browser.mjs';
import { startServer } from '../../../scripts/host/server.mjs';
import { ROOT } from '../../../scripts/shell.mjs';
import { VSIX } from '../../../scripts/vsix.mjs';
import { collectErrors } from './page-errors';
import { QuickInput } from './quick-input';
import { textsOf } from './texts';
import { Workspace, type WorkspaceContents } from './workspace';

const THEMES = {
  dark: { name: 'Default Dark Modern', className: 'vs-dark' },
  light: { name: 'Default Light Modern', className: 'vs' },
  'high-contrast': { name: 'Default High Contrast', className: 'hc-black' },
  'high-contrast-light': { name: 'Default High Contrast Light', className: 'hc-light' },
};
export type Theme = keyof typeof THEMES;

export interface LaunchOptions extends WorkspaceContents {
  /** A workspace file to open at the start. */
  open?: string;
  theme?: Theme;
  settings?: Record<string, unknown>;
  viewport?: { width: number; height: number };
}

const TIMEOUT = 60_000;
const TEST_SETTINGS = {
  'task.autoDetect': 'off',
  'files.autoSave': 'off',
  'files.simpleDialog.enable': true,
  'workbench.reduceMotion': 'on',
};
/** Marks the box around a webview in an editor tab. The frame's own address loses its purpose once the view has been hidden. */
const IN_EDITOR = '[data-parent-flow-to-element-id]';

type Server = Awaited<ReturnType<typeof startServer>>;

/** A VS Code window with the packaged extension. Readers return what is on screen now, so wrap them in `expect.poll`. */
export class VsCode {
  readonly quickInput: QuickInput;
  /** Console errors, content-policy violations and uncaught exceptions so far. */
  readonly errors: string[];

  constructor(
    readonly page: Page,
    readonly workspace: Workspace,
    private readonly server: Server,
  ) {
    this.quickInput = new QuickInput(page);
    this.errors = collectErrors(page);
  }

  /** Waits until the window is restored, after which keys work. */
  async ready() {
    await this.page.waitForFunction(() => performance.getEntriesByName('code/didStartWorkbench').length > 0);
  }

  /** Unlike the browser's own reload, the command lets the workbench store its open editors and views first. */
  async reload() {
    const errorsBefore = this.errors.length;
    await Promise.all([this.page.waitForEvent('load'), this.runCommand('Developer: Reload Window')]);
    // The closing window complains about its own interrupted work.
    this.errors.length = errorsBefore;
    await this.ready();
  }

  /** Opens the palette, or with an empty prefix the file picker, and clicks the row whose label matches. */
  private async pickFromPalette(query: string, label: RegExp) {
    const row = this.quickInput.rows.filter({ has: this.page.locator('.label-name', { hasText: label }) }).first();
    // The palette is filled once, and closes when something else takes the focus, so it may need opening again.
    for (const deadline = Date.now() + TIMEOUT; ;) {
      try {
        await this.page.keyboard.press('F1');
        await this.quickInput.input.fill(query, { timeout: 5000 });
        return await row.click({ timeout: 8000 });
      } catch (cause) {
        if (Date.now() > deadline) throw new Error(`Could not choose "${query}" in the palette.`, { cause });
        await this.page.keyboard.press('Escape');
      }
    }
  }

  /** Runs a command by the start of its title, such as `PermLens: Re-fit This Test`. */
  runCommand(title: string) {
    return this.pickFromPalette(`>${title}`, new RegExp(`^${escapeRegExp(title)}`, 'i'));
  }

  async openFile(name: string) {
    await this.pickFromPalette(name, new RegExp(`^${escapeRegExp(path.basename(name))}$`));
    await this.page
      .locator('.tab.active', { hasText: path.basename(name) })
      .first()
      .waitFor();
  }

  async goToLine(line: number, column = 1) {
    await this.page.keyboard.press('F1');
    await this.quickInput.type(`:${line}:${column}`);
    await this.quickInput.pick(`line ${line}`);
  }

  private get lensLinks() {
    return this.page.locator('.codelens-decoration > a:visible');
  }

  /** The titles of the clickable lenses on screen. */
  lenses() {
    return textsOf(this.lensLinks);
  }

  /** Clicks the lens that contains the text; `nth` counts matches from the top, from 0. */
  async clickLens(text: string | RegExp, nth = 0) {
    const matching = this.lensLinks.filter({ hasText: text });
    await matching.nth(nth).waitFor();
    const tops = await matching.evaluateAll((links) => links.map((link) => link.getBoundingClientRect().top));
    await matching.nth(tops.indexOf(tops.toSorted((a, b) => a - b)[nth])).click();
  }

  /** The text of the hover at a position in the active editor. */
  async hover(line: number, column = 1) {
    await this.goToLine(line, column);
    await this.runCommand('Show or Focus Hover');
    const hover = this.page.locator('.monaco-editor .monaco-hover:visible').first();
    await hover.locator('.hover-row').first().waitFor();
    return (await textsOf(hover))[0];
  }

  squiggles(severity: 'error' | 'warning' | 'info' = 'warning') {
    return this.page.locator(`.squiggly-${severity}`).count();
  }

  /** The rows of the Problems view, once `View: Focus Problems` has opened it. */
  problems() {
    return textsOf(this.page.locator('.markers-panel .monaco-list-row'));
  }

  notifications() {
    return textsOf(this.page.locator('.notification-list-item-message'));
  }

  clickNotificationButton(label: string) {
    return this.page.locator('.notification-list-item .monaco-button', { hasText: label }).first().click();
  }

  statusBar() {
    return textsOf(this.page.locator('.statusbar-item:visible'));
  }

  /** Shows a container of the activity bar. */
  async openSideBar(title = 'PermLens') {
    const item = this.page.locator(`.activitybar .action-item:has(> a[aria-label^="${title}"])`);
    if ((await item.getAttribute('aria-selected')) !== 'true') await item.click();
  }

  /** The rows of the trees in the side bar. */
  sideBarRows() {
    return textsOf(this.page.locator('.part.sidebar .monaco-list-row:visible'));
  }

  async setSideBarWidth(width: number) {
    const box = await this.page.locator('.part.sidebar').boundingBox();
    if (!box) throw new Error('The side bar is hidden.');
    await this.page.mouse.move(box.x + box.width, box.y + 15);
    await this.page.mouse.down();
    await this.page.mouse.move(box.x + width, box.y + 15, { steps: 4 });
    await this.page.mouse.up();
  }

  private webview(box: string) {
    return this.page.frameLocator(`${box} > iframe.webview.ready:visible`).frameLocator('#active-frame');
  }

  /** The contents of the visible webview in the side bar. */
  get panel() {
    return this.webview(`:not(${IN_EDITOR})`);
  }

  /** The contents of the visible webview in an editor tab. */
  get editorView() {
    return this.webview(IN_EDITOR);
  }

  /** The extension's log, of every window so far. */
  log() {
    const files = fs.readdirSync(this.server.folder, { recursive: true, encoding: 'utf8' });
    return files
      .filter((file) => path.basename(file) === 'PermLens.log')
      .map((file) => fs.readFileSync(path.join(this.server.folder, file), 'utf8'))
      .join('');
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  async setTheme(theme: Theme) {
    const { name, className } = THEMES[theme];
    await this.runCommand('Preferences: Color Theme');
    await this.quickInput.rows.filter({ hasText: 'Dark Modern' }).first().waitFor();
    await this.quickInput.type(name);
    await this.quickInput.pick(new RegExp(`${name}(?! Light)`));
    await this.page.locator(`.monaco-workbench.${className}`).waitFor();
  }

  /** Saves test-results/NAME.png and returns its path. */
  async screenshot(name: string) {
    const file = path.join(ROOT, 'test-results', `${name}.png`);
    await this.page.screenshot({ path: file });
    return file;
  }

  async close() {
    await this.page.context().browser()?.close();
    this.server.stop();
    this.workspace.dispose();
  }
}

function escapeRegExp(text: string) {
  return text.replace(/[^\w\s]/g, '\\$&');
}

/** Installs the .vsix into a fresh profile and opens a fresh workspace. Call `close()` afterwards. */
export async function launchVsCode(options: LaunchOptions = {}) {
  const { open, theme = 'dark', viewport = { width: 1400, height: 900 } } = options;
  if (!fs.existsSync(VSIX)) throw new Error(`${VSIX} is missing. Run \`npm run package\`.`);
  const workspace = new Workspace(options);
  const settings = { ...TEST_SETTINGS, 'workbench.colorTheme': THEMES[theme].name, ...options.settings };
  const [server, browser] = await Promise.all([startServer({ vsix: VSIX, settings }), launchBrowser()]);
  const page = await browser.newPage({ viewport, permissions: ['clipboard-read', 'clipboard-write'] });
  page.setDefaultTimeout(TIMEOUT);
  const code = new VsCode(page, workspace, server);
  try {
    await page.goto(server.url(workspace.folder, open ? { openFile: workspace.path(open) } : {}));
    await code.ready();
    // The address would open the file again on every reload, whatever the test had open by then.
    await page.evaluate((address) => history.replaceState(null, '', address), server.url(workspace.folder));
    return code;
  } catch (error) {
    await code.close();
    throw error;
  }
}
