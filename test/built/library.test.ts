import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { launchBrowser } from '../../scripts/host/browser.mjs';
import { nullCsv, observedCsv, ROWS } from '../unit/studies/support';
import { normalRows, resultFile, scratchFolder, toCsv } from '../unit/study/support';

const require = createRequire(import.meta.url);
const cli = (args: string[], options = {}) =>
  spawnSync(process.execPath, ['dist/cli.js', 'analyze', ...args], { encoding: 'utf8', ...options });
const json = (args: string[], options = {}) => JSON.parse(cli([...args, '--format', 'json'], options).stdout);

test('analyzeFile gives the JSON export, to ESM and to CommonJS', async () => {
  const file = 'examples/gene-expression.csv';
  const expected = json([file, '--bounds']);
  const script = `import { analyzeFile } from 'permlens';
    console.log(JSON.stringify(await analyzeFile('${file}', { bounds: true })));`;
  expect(JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script]))).toEqual(expected);
  expect(await require('permlens').analyzeFile(file, { bounds: true })).toEqual(expected);
});

test('analyze runs in a browser page, which has no Node and no shared memory', async () => {
  const rows = normalRows([4.61234, -3.91234, ...Array.from({ length: 20 }, (_, i) => i / 9 + 0.00123)], 300);
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const address = `data:text/javascript;base64,${fs.readFileSync('dist/library-browser.mjs', 'base64')}`;
  await page.evaluate(`import('${address}').then((library) => { globalThis.analyze = library.analyze; })`);
  expect(await page.evaluate('[typeof Buffer, typeof process, typeof SharedArrayBuffer]')).toEqual(
    Array(3).fill('undefined'),
  );
  const arrays = {
    ids: rows.map((row) => `${row[0]} with a long name`),
    observed: rows.map((row) => row[1]),
    permuted: rows.map((row) => row[2]),
  };
  for (const method of ['gpd', 'pooled']) {
    const { tests } = await page.evaluate(`analyze(${JSON.stringify({ ...arrays, method, bounds: true })})`);
    const expected = json([resultFile(rows), '--method', method, '--bounds']).tests;
    // JavaScript engines may round a logarithm or a power differently.
    const near = (value) => expect.closeTo(value, 6);
    expect(tests).toMatchObject(expected.map(({ log10P, status, grade }) => ({ log10P: near(log10P), status, grade })));
    expect(tests[0].log10PUpper).toEqual(near(expected[0].log10PUpper));
  }
  const shared = { ...arrays, permuted: rows[0][2], sharedNull: 'pooled' };
  expect(await page.evaluate(`analyze(${JSON.stringify(shared)}).then(({ tests }) => tests[0].status)`)).toBe(
    'success',
  );
});

test('the declarations stand alone, and have the keys of the JSON export', () => {
  const ts = require('typescript');
  const { write } = scratchFolder();
  fs.copyFileSync('dist/library.d.ts', write('permlens.d.ts', ''));
  const use = write(
    'use.ts',
    `import { analyze, analyzeFile, type TestRecord } from './permlens';
    const record: TestRecord = ${JSON.stringify(json(['examples/gene-expression.csv']).tests[0])};
    analyze({ observed: 1, permuted: [new Float64Array(9)], sampleSize: 3 }).then(({ tests }) => tests[0].p?.toFixed());
    analyzeFile(['a.csv'], { null: 'b.npy', layout: 'rows' });
    // @ts-expect-error
    analyze({ observed: 1, permuted: [1], layout: 'rows' });
    // @ts-expect-error
    analyzeFile('a.csv', { alternative: 'both' });`,
  );
  const program = ts.createProgram([use], {
    strict: true,
    types: [],
    lib: ['lib.es5.d.ts'],
    skipDefaultLibCheck: true,
  });
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
});

describe('standard input', () => {
  test('stands for the result file or its null, compressed or not, and leaves no copy behind', () => {
    const { tests } = json([resultFile(ROWS)]);
    const [temporary, { write }] = [scratchFolder().folder, scratchFolder()];
    const env = { ...process.env, TMPDIR: temporary, TEMP: temporary };
    expect(json(['-'], { input: toCsv(ROWS), env })).toMatchObject({ input: { file: 'stdin' }, tests });
    const observed = write('results.csv', observedCsv());
    expect(json([observed, '--null', '-'], { input: gzipSync(nullCsv()), env }).tests).toEqual(tests);
    expect(cli(['-'], { input: '', env })).toMatchObject({ status: 2, stderr: 'permlens: stdin is empty.\n' });
    expect(fs.readdirSync(temporary)).toEqual([]);
  });

  test('is refused for two files', () => {
    expect(cli(['-', '--null', '-'], { input: '' })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('only once'),
    });
  });

  test("is owned up to in the report's command line", () => {
    expect(cli(['-', '--format', 'html'], { input: toCsv(ROWS) }).stdout).toContain(
      'an input came from standard input',
    );
  });
});
