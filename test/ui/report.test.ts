import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { version } from '../../package.json';
import { launchBrowser } from '../../scripts/host/browser.mjs';
import { ROOT } from '../../scripts/shell.mjs';
import { HOSTILE_NAMES, scratchFolder, studyCsv } from '../unit/overview/study';
import { collectErrors } from './support/page-errors';

it('renders the report with no network, and keeps hostile names as text', async () => {
  const folder = scratchFolder();
  const [input, report] = [path.join(folder, 'results.csv'), path.join(folder, 'report.html')];
  const text = studyCsv(['test', 'observed'], [...HOSTILE_NAMES.map((name, at) => [name, 8 - at]), ['quiet', 0.2]]);
  fs.writeFileSync(input, text);
  const refits = { [HOSTILE_NAMES[0]]: { settings: { estimator: 'zse' } } };
  fs.writeFileSync(`${input}.permlens.json`, JSON.stringify({ formatVersion: 1, refits }));
  execFileSync(process.execPath, [
    path.join(ROOT, 'dist/cli.js'),
    'analyze',
    input,
    '--format',
    'html',
    '--out',
    report,
  ]);

  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  const errors = collectErrors(page);
  const requests: string[] = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(report).href);

  const inked = await page.locator('canvas').evaluateAll((canvases: HTMLCanvasElement[]) =>
    canvases.map((canvas) =>
      canvas
        .getContext('2d')
        .getImageData(0, 0, canvas.width, canvas.height)
        .data.some((value) => value > 0),
    ),
  );
  expect(inked).toEqual(Array(3 + 2 * 5).fill(true));
  expect(await page.getByRole('img', { name: /Q-Q plot of 5 tests/ }).count()).toBe(1);
  expect(await page.locator('.scroll td.id').allTextContents()).toEqual(expect.arrayContaining(HOSTILE_NAMES));
  expect(await page.locator('.test > h3').allTextContents()).toEqual(expect.arrayContaining(HOSTILE_NAMES));
  expect(await page.locator('img, a').count()).toBe(0);
  expect(await page.locator('h1').allTextContents()).toEqual(['results.csv']);
  const shown = await page.locator('main').innerText();
  const checksum = createHash('sha256').update(text).digest('hex');
  for (const fact of [
    checksum,
    `PermLens ${version}`,
    'arXiv:2602.22975',
    'Default p',
    'estimator: Zhang–Stephens (zse)',
    'Report this',
  ])
    expect(shown).toContain(fact);
  expect(shown).not.toContain(folder);
  expect(requests).toEqual([pathToFileURL(report).href]);
  expect(errors).toEqual([]);
});
