import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ROOT, run } from '../shell.mjs';
import { singleSpaced } from './instructions.mjs';

const PATIENCE_MS = 60_000;
const POLL_MS = 250;

/** Repeats `attempt` until it gives something, and returns that. */
async function eventually(attempt, describeFailure) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(POLL_MS)) {
    const outcome = await attempt();
    if (outcome) return outcome;
  }
  throw new Error(await describeFailure());
}

/** Keeps "8 of 24" from being found in "18 of 240". */
const holds = (whole, part) =>
  new RegExp(`(?<!\\w)${part.replace(/[^\w\s]/g, '\\$&')}(?!\\w)`).test(singleSpaced(whole));

const expectIn = (read, text) =>
  eventually(
    async () => holds(await read(), text),
    async () => `It is not among:\n${await read()}`,
  );

/** A reader of the tutorial, at a VS Code window. Each verb of instructions.mjs is a method. */
export class Reader {
  #code;
  /** What the last shell command printed. From then on, the reader looks at that. */
  #printed;

  constructor(code) {
    this.#code = code;
  }

  async #visibleParts() {
    const { page, panel, editorView } = this.#code;
    const parts = [page.locator('body')];
    for (const view of [editorView, panel])
      if (await view.locator('body').isVisible()) parts.push(view.locator('body'));
    return parts;
  }

  async #screenText() {
    const texts = await Promise.all((await this.#visibleParts()).map((part) => part.innerText()));
    return texts.join('\n');
  }

  async run(title) {
    await this.#code.runCommand(title);
  }

  async click(label) {
    const findButton = async () => {
      // The side panel comes first, since a lens or the overview can have the same label as one of its buttons.
      for (const part of (await this.#visibleParts()).toReversed()) {
        const button = part.getByText(label, { exact: true }).filter({ visible: true }).first();
        if (await button.isVisible()) return button;
      }
    };
    await (await eventually(findButton, () => 'Nothing on screen has this label.')).click();
  }

  async clickPValue(name) {
    await this.#analysed();
    const { page } = this.#code;
    const { y } = await page.locator('.view-line', { hasText: name }).boundingBox();
    const tops = await page
      .locator('.codelens-decoration > a:visible', { hasText: /^p\s/ })
      .evaluateAll((links) => links.map((link) => link.getBoundingClientRect().top));
    await this.#code.clickLens(/^p\s/, tops.filter((top) => top < y).length - 1);
  }

  async choose(label) {
    const { quickInput, page } = this.#code;
    await quickInput.rows.filter({ has: page.getByText(label, { exact: true }) }).click();
  }

  async type(text) {
    await this.#code.quickInput.enter(text);
  }

  async saveAs(name) {
    const { quickInput } = this.#code;
    const suggested = await eventually(
      async () => /^\/.+\.\w+$/.exec(await quickInput.input.inputValue())?.[0],
      () => 'No dialog suggests a file name.',
    );
    const file = path.join(path.dirname(suggested), name);
    await quickInput.choosePath(file);
    await eventually(
      () => fs.existsSync(file),
      () => 'The file is not written.',
    );
  }

  async see(text) {
    await expectIn(() => this.#printed ?? this.#screenText(), text);
  }

  async paste(text) {
    await expectIn(() => this.#code.clipboard(), text);
  }

  shell(command) {
    const [program, ...args] = command.split(' ');
    if (program !== 'permlens') throw new Error('Only permlens can be run.');
    const options = { cwd: path.join(ROOT, 'examples'), stdio: 'pipe' };
    this.#printed = run(process.execPath, [path.join(ROOT, 'dist/cli.js'), ...args], options);
  }

  /** While a file is analysed, its top line offers to cancel that. */
  async #analysed() {
    await eventually(
      async () => !/Cancel|Turn off/.test((await this.#code.lenses()).join()),
      () => 'The analysis does not end.',
    );
  }

  /** A picture of part of the window, once nothing in it moves. */
  async look(clip) {
    const { page } = this.#code;
    await this.#analysed();
    await page.mouse.move(0, 0);
    let last;
    return eventually(
      async () => {
        const before = last;
        await sleep(1500);
        last = await page.screenshot({ clip });
        return before?.equals(last) && last;
      },
      () => 'The window does not come to rest.',
    );
  }
}
