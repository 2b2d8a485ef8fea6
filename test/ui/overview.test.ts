import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { genesCsv, HOSTILE_NAMES, studyCsv, unremarkable } from '../unit/overview/study';
import { expectAccessible } from './support/accessibility';
import { launchVsCode, type VsCode } from './support/vscode';

const MANY = 300_000;
const STUDY = studyCsv(
  ['test', 'observed', 'logFC'],
  [
    ...unremarkable(200).map((observed, at) => [`quiet${at + 1}`, observed, observed / 2]),
    ...HOSTILE_NAMES.map((name, at) => [name, 12 - 2 * at, 3 - at / 2]),
  ],
  499,
);

/** Of 199 evenly spread values 8 reach t1, so counting gives p = 9/200. The last lies far out, which widens a Gamma fit. */
const EVEN = [...Array.from({ length: 198 }, (_, at) => at + 1), 2000];
const LOST = `test,alternative,observed,${EVEN.map((_, at) => `perm_${at + 1}`)}\nt1,greater,191.5,${EVEN}\n`;
const REFIT_OF_T1 = { refits: { t1: { settings: { method: 'gamma' } } } };

let code: VsCode;

const view = () => code.editorView;
const names = () => view().locator('.rows .id').allTextContents();
const row = (name: string) =>
  view()
    .getByRole('row')
    .filter({ has: view().getByText(name, { exact: true }) });
const selectedNames = () => view().locator('[aria-selected=true] .id').allTextContents();
const footer = () => view().locator('.foot [role=status]').innerText();
const plot = () => view().getByRole('img').first().getAttribute('aria-label');
/** The rows that lie whole between the table's headings and the bar below it, without any scrolling. */
const wholeRows = () =>
  view()
    .locator('.foot')
    .evaluate((foot) => {
      const bottom = Math.min(innerHeight, foot.getBoundingClientRect().top);
      return [...document.querySelectorAll('.rows .row')].filter(
        (each) => each.getBoundingClientRect().bottom <= bottom,
      ).length;
    });
const toggleFilter = (label: string) =>
  view()
    .getByRole('group', { name: 'Filters' })
    .getByRole('button', { name: new RegExp(`^${label}`) })
    .click();
const search = (text: string) => view().getByPlaceholder('Search tests').last().fill(text);

/** The palette gives the focus back when it closes, and a webview takes it late enough to dismiss the next picker. */
async function runCommand(title: string) {
  await code.page.locator('.part.statusbar').focus();
  await code.runCommand(title);
}

async function openFromExplorer(name: string) {
  await runCommand('View: Close All Editors');
  await code.openSideBar('Explorer');
  await code.page
    .locator('.explorer-folders-view .monaco-list-row')
    .getByText(name, { exact: true })
    .click({ button: 'right' });
  // A menu ignores clicks in its first moments.
  await code.page.getByRole('menuitem', { name: 'Open in PermLens' }).click({ delay: 300 });
}

beforeAll(async () => {
  const files = {
    'study.csv': STUDY,
    'lost.csv': LOST,
    'lost.csv.permlens.json': JSON.stringify({ formatVersion: 1, ...REFIT_OF_T1 }),
    'many.csv': `gene,p_value\n${unremarkable(MANY)
      .map((p, at) => `g${at + 1},${p + 0.01}\n`)
      .join('')}`,
  };
  code = await launchVsCode({
    examples: true,
    files,
    open: 'study.csv',
    viewport: { width: 1280, height: 720 },
    // Or the question for the group sizes would cover the table.
    settings: { 'permlens.defaults.sampleSize': 50 },
  });
});

afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await code.screenshot('overview-failure');
  expect(code.errors).toEqual([]);
});
afterAll(() => code?.close());

it('lists the smallest p-values first, with hostile names as text', async () => {
  await expect.poll(() => code.lenses()).not.toEqual([]);
  await runCommand('PermLens: Open Overview');
  await expect.poll(async () => (await names()).slice(0, 4).sort()).toEqual(HOSTILE_NAMES.toSorted());
  await expect.poll(() => view().locator('.outcome').innerText()).toContain('4 of 204 tests are significant');
  expect(await view().locator('img, a').count()).toBe(0);
  await expect
    .poll(() =>
      view()
        .getByRole('img', { name: /204 tests/ })
        .count(),
    )
    .toBe(3);
});

it('shows eight rows below the plots in a small window, under a tab of its own', async () => {
  await view().locator('.progress').waitFor({ state: 'hidden' });
  await expect.poll(wholeRows).toBeGreaterThanOrEqual(8);
  expect(await code.page.locator('.tab .label-name').allTextContents()).toEqual(['study.csv', 'study.csv (overview)']);
  await expectAccessible(view());
});

it('is worked by keyboard alone, and copies the selected rows', async () => {
  const { keyboard } = code.page;
  const tabTo = async (selector: string) => {
    for (let presses = 0; presses < 30; presses++) {
      if (
        await view()
          .locator(selector)
          .first()
          .evaluate((target) => target === document.activeElement)
      )
        return;
      await keyboard.press('Tab');
    }
    expect.fail(`Tab does not reach ${selector}.`);
  };
  await view().getByRole('button', { name: 'Copy methods text' }).focus();
  await tabTo('[aria-controls=details]');
  await keyboard.press('Enter');
  await expect.poll(() => view().locator('.details').innerText()).toContain('4 tests are significant after adjustment');
  await expectAccessible(view());
  await keyboard.press('Enter');
  await tabTo('.chip');
  await keyboard.press('Space');
  await expect.poll(footer).toContain('4 matching tests');
  await tabTo('[role=grid]');
  await keyboard.press('Home');
  await keyboard.press('Shift+ArrowDown');
  await expect.poll(footer).toBe('4 matching tests, 2 selected');
  await keyboard.press('Control+c');
  const firstCells = async () =>
    (await code.clipboard()).split('\n').map((line) => line.split('\t')[0].replace(/^'/, ''));
  await expect.poll(firstCells).toEqual(['Test', ...(await names()).slice(0, 2), '']);
  await expect.poll(plot).toMatch(/filtered out.* Selected: .*, and others/);
  await toggleFilter('Significant');
  await expect.poll(plot).not.toContain('filtered out');
});

it('filters the table and jumps to a test', async () => {
  await toggleFilter('At the limit');
  await expect.poll(footer).toContain('4 matching tests');
  await search('IMG');
  await expect.poll(names).toEqual([HOSTILE_NAMES[0]]);
  await row(HOSTILE_NAMES[0]).dblclick();
  await code.panel.getByText(HOSTILE_NAMES[0]).first().waitFor();
  await search('no such test');
  await view().getByRole('button', { name: 'Show all tests' }).click();
  await expect.poll(footer).toBe('204 tests, 1 selected');
});

it('opens the test of a clicked point, and draws the L-moment ratios on demand', async () => {
  const canvas = view().getByRole('img', { name: /^logFC against p/ });
  const { width, height } = await canvas.boundingBox();
  // The largest effect has the smallest p, so the topmost coloured pixel belongs to its point.
  const position = await canvas.evaluate((element: HTMLCanvasElement) => {
    const { data } = element.getContext('2d').getImageData(0, 0, element.width, element.height);
    const first = data.findIndex((red, at) => at % 4 === 0 && data[at + 3] > 200 && red - data[at + 2] > 150) / 4;
    return { x: first % element.width, y: Math.floor(first / element.width) + 2 };
  });
  expect([position.x > width / 2, position.y < height / 2]).toEqual([true, true]);
  await row(HOSTILE_NAMES[2]).click();
  await canvas.click({ position });
  await expect.poll(selectedNames).toEqual([HOSTILE_NAMES[0]]);

  await view().getByRole('button', { name: 'Tail shapes' }).click();
  await view()
    .getByRole('img', { name: /^L-moment ratios of 4 fitted tails/ })
    .waitFor();
});

it('follows a test chosen elsewhere', async () => {
  await runCommand('PermLens: Go to Test');
  await code.quickInput.type('quiet150');
  await code.quickInput.pick('quiet150');
  await expect.poll(selectedNames).toEqual(['quiet150']);
});

it('re-fits tests chosen by keyboard, and keeps its state over a reload', async () => {
  await view().getByRole('grid').press('Home');
  await view().getByRole('grid').press('Shift+ArrowDown');
  await expect.poll(footer).toBe('204 tests, 2 selected');
  await view().getByRole('button', { name: 'Re-fit…' }).click();
  await code.quickInput.enter('60');
  await toggleFilter('Re-fitted');
  await expect
    .poll(() => view().locator('.rows .how').allTextContents())
    .toEqual(Array(2).fill(expect.stringContaining('default p')));

  await code.openFile('README.md');
  await runCommand('View: Close Editor');
  await expect.poll(footer).toBe('2 matching tests, 2 selected');

  expect(code.errors).toEqual([]);
  await code.page.locator('.part.statusbar').focus();
  await code.reload();
  await expect.poll(footer).toContain('2 matching tests');
});

it("exports the user's columns with the re-fits marked, and refuses to overwrite the input", async () => {
  await view().getByRole('button', { name: 'Export…' }).click();
  await code.quickInput.pick('TSV');
  await code.quickInput.choosePath(code.workspace.path('out.tsv'));
  await expect.poll(() => code.workspace.exists('out.tsv')).toBe(true);
  const [header, ...rows] = code.workspace
    .read('out.tsv')
    .slice(0, -1)
    .split('\n')
    .map((line) => line.split('\t'));
  expect(header.slice(0, 3)).toEqual(['test', 'observed', 'logFC']);
  expect([rows.length, rows.at(-1)[0]]).toEqual([204, "'=SUM(A1:A9)"]);
  expect(rows.filter((cells) => cells[header.indexOf('refitted')] === 'TRUE')).toHaveLength(2);

  await runCommand('PermLens: Export Results');
  await code.quickInput.pick('CSV');
  await code.quickInput.choosePath(code.workspace.path('study.csv'));
  await code.quickInput.widget.getByText('already exists').first().waitFor();
  await code.quickInput.press('Enter');
  await expect.poll(() => code.notifications()).toContainEqual(expect.stringContaining('would overwrite the input'));
  expect(code.workspace.read('study.csv')).toBe(STUDY);
  // The workbench logs every error message that it shows.
  expect(code.errors.splice(0)).toEqual([expect.stringContaining('would overwrite the input')]);
  await runCommand('Notifications: Clear All Notifications');
});

it('writes the report, and copies the methods text and the command line', async () => {
  await runCommand('PermLens: Export HTML Report');
  await code.quickInput.choosePath(code.workspace.path('out.html'));
  await expect.poll(() => code.workspace.exists('out.html')).toBe(true);
  expect(code.workspace.read('out.html')).toContain('Re-fitted tests');
  await view().getByRole('button', { name: 'Copy methods text' }).click();
  await expect.poll(() => code.clipboard()).toContain('2 tests were instead fitted with settings chosen by hand');
  await view().getByRole('button', { name: 'Details' }).click();
  await view().getByRole('button', { name: 'Copy command line' }).click();
  await expect.poll(() => code.clipboard()).toMatch(/^permlens analyze \S+study\.csv.* --bounds/);
  await runCommand('Notifications: Clear All Notifications');
});

it('finds a test that lost its significance, and shows its re-fitted name whole', async () => {
  await openFromExplorer('lost.csv');
  await toggleFilter('No longer significant');
  await expect.poll(footer).toContain('1 matching test');
  await expect.poll(names).toEqual(['t1']);
  const name = view().locator('.rows .refitted .id');
  expect(await name.evaluate((cell) => cell.scrollWidth - cell.clientWidth)).toBe(0);
});

it('opens a binary file from the Explorer, explains a damaged one and recovers', async () => {
  await openFromExplorer('imaging.npz');
  await expect.poll(() => view().locator('.details').textContent()).toContain('NumPy');
  await expect.poll(() => view().locator('.rows .how').first().innerText()).toContain('tail fit');

  await expect
    .poll(
      () => {
        code.workspace.write('imaging.npz', 'PK\x03\x04 and no more');
        return view().getByRole('button', { name: 'Try again' }).count();
      },
      { interval: 2000 },
    )
    .toBe(1);
  expect(await names()).toEqual([]);
  code.workspace.write('imaging.npz', genesCsv([6, 0.1]));
  await expect.poll(names).toEqual(['gene1', 'gene2']);
});

it('reaches the last row of a table taller than a browser can lay out, with few rows in the page', async () => {
  await code.openFile('many.csv');
  await runCommand('PermLens: Open Overview');
  await expect.poll(footer).toContain('300,000 tests');
  // The end moves while tests and plots are coming in.
  await expect
    .poll(async () => {
      await view()
        .getByRole('grid')
        .evaluate((grid) => grid.scrollTo(0, grid.scrollHeight));
      return (await names()).at(-1);
    })
    .toBe(`g${MANY}`);
  expect((await names()).length).toBeLessThan(50);
});
