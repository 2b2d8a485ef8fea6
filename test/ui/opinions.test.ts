import { afterAll, beforeAll, expect, it } from 'vitest';
import { normalRows, toCsv } from '../unit/study/support';
import { expectAccessible } from './support/accessibility';
import { launchVsCode, type VsCode } from './support/vscode';

let code: VsCode;
const find = (selector: string) => code.panel.locator(`#compare ${selector}`);
const textOf = (selector: string) => () => find(selector).first().innerText();
const row = (name: string) => `[data-method="${name}"]`;

beforeAll(async () => {
  const [light, [, , other]] = normalRows([9, 0], 1000);
  const heavy = other.map((value) => Number(Math.sinh(value).toFixed(5)));
  code = await launchVsCode({
    files: {
      'genes.csv': toCsv([light, ['heavy', 40, heavy]]),
      'genes.csv.permlens.json': JSON.stringify({ formatVersion: 1, settings: { sampleSize: 30 } }),
    },
    open: 'genes.csv',
    viewport: { width: 1280, height: 720 },
  });
});
afterAll(() => code?.close());

it('answers in its header while closed, and the command opens the dot plot', async () => {
  await code.clickLens(/^p ≤/);
  await expect.poll(textOf('> summary')).toMatch(/^Do other methods agree\? .*\d/);
  const header = await textOf('> summary')();
  expect(await find('.opinion').count()).toBe(0);

  await code.runCommand('PermLens: Compare Methods');
  await expect.poll(textOf('.heavy')).toContain('does not look heavy');
  expect(await textOf('> summary')()).toBe(header);
  expect(await textOf('.current')()).toContain('Likelihood moments');
  expect(await textOf(`${row('knijnenburg')} .warning`)()).toBe('0');
  expect(await textOf('.dot-plot')()).not.toMatch(/\b(wnllsm|nls2|lme|zse|report)\b/i);
  await code.screenshot('opinions-dark');
});

it('explains a method by keyboard', async () => {
  await find('> summary').press('Tab');
  await code.page.keyboard.press('Enter');
  await expect.poll(textOf('.opinion[open]')).toContain('--method calibrated');
  await expectAccessible(code.panel);
});

it('adds the methods for heavy tails, with their dots in the order of their p-values', async () => {
  await code.goToLine(3);
  await expect.poll(textOf('.heavy')).toMatch(/Corrected Hill[^]*Neural network\s+\d[^]*Outlier check/);
  const dots = await find('.opinion:has(.dot)').evaluateAll((rows) =>
    rows.map((one) => ({
      p: Number(one.querySelector('.value').textContent),
      x: one.querySelector('.dot').getBoundingClientRect().x,
    })),
  );
  const places = dots.toSorted((one, other) => one.p - other.p || one.x - other.x).map(({ x }) => x);
  expect(places).toEqual(places.toSorted((a, b) => a - b));
  expect(places.at(-1) - places[0]).toBeGreaterThan(20);

  await code.setTheme('light');
  await find('#opinion-plots > summary').press('Enter');
  await code.panel.getByRole('img', { name: /^Shape, by other methods.*Kernel.*Generalized quantile/ }).waitFor();
  await expectAccessible(code.panel);
  await find('> summary').evaluate((summary) => summary.scrollIntoView());
  await code.screenshot('opinions-light');
  expect(code.errors).toEqual([]);
});
