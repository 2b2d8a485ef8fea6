import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { FileSet } from '../../../src/formats/io/file-set';
import { openDataset } from '../../../src/formats/open';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-text-'));
const sets = [];
let written = 0;

afterAll(() => {
  for (const set of sets) set.dispose();
  fs.rmSync(folder, { recursive: true });
}, 60_000);

export function files() {
  sets.push(new FileSet(new Map(), folder));
  return sets.at(-1);
}

function write(contents, name = 'results.csv') {
  const file = path.join(folder, `${written++}-${name}`);
  fs.writeFileSync(file, contents);
  return file;
}

export function testsOf(reader, from = 0, to = reader.count) {
  const tests = [];
  reader.read(from, to, (test) => tests.push({ ...test, permuted: [...test.permuted] }));
  return tests;
}

/** `other` is `{ null: contents }` or `{ observed: contents }`. */
export async function open(contents, options = {}, other = undefined) {
  const [role, text] = Object.entries(other ?? {})[0] ?? [];
  const set = files();
  try {
    const dataset = await openDataset({
      path: write(contents),
      options,
      files: set,
      companion: role && { role, path: write(text, `${role}.csv`) },
    });
    return { dataset, info: dataset.info, tests: testsOf(dataset) };
  } finally {
    set.release();
  }
}

export const core = (tests) =>
  tests.map(({ id, observed, permuted, problem }) => ({ id, observed, permuted, ...(problem && { problem }) }));
export const numbersOf = (tests) => core(tests).map((test) => ({ ...test, id: undefined }));

export function makeStudy(count = 3, permutations = 30, seed = 1) {
  const random = createRandom(seed);
  const draw = () => Number(random.normal().toFixed(6));
  const ids = ['alpha', 'beta', 'gamma'];
  return Array.from({ length: count }, (_, i) => ({
    id: ids[i] ?? `gene${i}`,
    observed: draw(),
    permuted: Array.from({ length: permutations }, draw),
  }));
}

export const join = (rows, separator = ',', end = '\n') => rows.map((row) => row.join(separator) + end).join('');
export const transpose = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
export const permNames = (study) => study[0].permuted.map((_, i) => `perm_${i + 1}`);
export const asRows = (study) => [
  ['test', 'observed', ...permNames(study)],
  ...study.map(({ id, observed, permuted }) => [id, observed, ...permuted]),
];
export const asColumns = (study) => transpose(asRows(study));
export const asLong = (study) => [
  ['test', 'permutation', 'statistic'],
  ...study.flatMap(({ id, observed, permuted }) => [observed, ...permuted].map((value, i) => [id, i, value])),
];
export const mapCells = (rows, change) => rows.map((row) => row.map(change));
export const textAt = (text, { line, start, end }) => text.split(/\r\n|\r|\n/)[line].slice(start, end);
