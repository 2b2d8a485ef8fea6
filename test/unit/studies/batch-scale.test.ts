import fs from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { FileSet } from '../../../src/formats/io/file-set';
import { openDataset } from '../../../src/formats/open';
import { folderWith, nulls } from './support';

const NAMES = ['a', 'b', 'c', 'd'];
const RESULTS = 'test,observed\na,1.23456\nb,-0.45678\nc,3.45678\nd,0.78912\n';
const normal = (random) => random.normal();

function batch(seed, length, draw = normal, names = NAMES) {
  const random = createRandom(seed);
  return `${[names, ...Array.from({ length }, (_, at) => names.map(() => draw(random, at)))].join('\n')}\n`;
}

async function open(at, pattern = 'perm_*.csv', request = {}) {
  const files = new FileSet();
  onTestFinished(() => files.dispose());
  const companion = nulls(at(pattern));
  const { info } = await openDataset({ path: at('results.csv'), companion, options: {}, files, ...request });
  return { info, files };
}

const folderOf = (batches) =>
  folderWith({ 'results.csv': RESULTS, ...Object.fromEntries(batches.map((text, k) => [`perm_${k + 1}.csv`, text])) });
const warningsFor = async (...batches) => (await open(folderOf(batches))).info.scaleWarnings;

describe('a batch beside the first', () => {
  it.each([
    ['narrower', (random) => 0.1 * random.normal()],
    ['wider', (random) => 2 * random.normal()],
    ['moved', (random) => 1 + random.normal()],
    ['of p-values', (random) => random.uniform()],
  ])('is refused if it is %s', async (_, draw) => {
    await expect(warningsFor(batch(1, 500), batch(2, 500, draw))).rejects.toThrow(
      /^perm_2\.csv is on another scale than perm_1\.csv: for “[a-d]”/,
    );
  });

  it('is refused as added permutations of one test', async () => {
    const more = batch(2, 2000, (random) => random.normal() / 3, ['c']);
    const at = folderWith({ 'results.csv': RESULTS, 'null.csv': batch(1, 300), 'more.csv': more });
    await expect(open(at, 'null.csv', { added: [at('more.csv')] })).rejects.toThrow(/more\.csv is on another .*“c”/);
  });

  it('gets a warning if it is a little wider', async () => {
    const { info } = await open(folderOf([batch(1, 1000), batch(2, 1000, (random) => 1.3 * random.normal())]));
    expect(info.scaleWarnings).toEqual([expect.stringMatching(/^perm_2\.csv may be on another scale/)]);
  });

  it('gets a warning if it holds absolute values', async () => {
    const sizes = batch(2, 300, (random) => Math.abs(random.normal()));
    expect(await warningsFor(batch(1, 300), sizes)).toEqual([expect.stringMatching(/absolute values/)]);
  });

  it('is compared with all small batches before it', async () => {
    const sound = Array.from({ length: 30 }, (_, seed) => batch(seed + 1, 20));
    expect(await warningsFor(...sound)).toEqual([]);
    const odd = batch(99, 20, (random) => 10 * random.normal());
    expect(await warningsFor(...sound, odd)).toEqual([expect.stringMatching(/^perm_31\.csv/)]);
  });

  it.each([
    ['sparse', (random) => (random.uniform() < 0.02 ? 5 : -0.1)],
    ['tied', (random) => Math.round(2 * random.normal()) / 3],
    ['heavy-tailed', (random) => random.normal() / random.normal()],
  ])('is accepted if both are %s, and one is printed shorter', async (_, draw) => {
    const shorter = (random) => Number(draw(random).toFixed(2));
    expect(await warningsFor(batch(1, 1000, draw), batch(2, 1000, shorter), batch(3, 10, draw))).toEqual([]);
  });

  it('is accepted as the second half of an enumeration', async () => {
    const differences = [0.31, 0.52, 0.23, 0.94, 0.65, 0.46, 1.17, 0.88, 2.59];
    const sum = (signs) => differences.reduce((total, value, bit) => total + ((signs >> bit) & 1 ? -value : value), 0);
    const halves = [0, 256].map((first) => batch(1, 256, (_, at) => sum(first + at)));
    expect(await warningsFor(...halves)).toEqual([]);
  });
});

describe('the inputs of an analysis', () => {
  it.each([
    ['a pattern', 'runs/perm_*.csv'],
    ['a folder', 'runs'],
  ])('include a half-written batch that %s matched', async (_, pattern) => {
    const batches = { 'runs/perm_1.csv': batch(1, 50), 'runs/perm_2.csv': batch(2, 50).slice(0, -15) };
    const at = folderWith({ 'results.csv': RESULTS, ...batches });
    const { files } = await open(at, pattern);
    expect(files.opened).not.toContain(at('runs/perm_2.csv'));
    expect(files.inputs.filter((file) => fs.existsSync(file)).sort()).toEqual(
      ['results.csv', ...Object.keys(batches)].map(at),
    );
  });
});
