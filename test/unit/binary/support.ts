import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { FileSet } from '../../../src/formats/io/file-set';
import { openDataset } from '../../../src/formats/open';

export const FIXTURES = path.join(import.meta.dirname, '../../fixtures/binary');
export const fixture = (name) => path.join(FIXTURES, name);

/** The study that make.R and make.py save. */
export const IDS = ['gène A', 'β2', 'c'];
export const OBSERVED = [2.5, -1.25, 6];
export const NULLS = [0, 1, 2].map((test) =>
  Array.from({ length: 24 }, (_, b) => (((7 * b + 13 * test) % 31) - 15) / 4),
);
export const NUMBERS = OBSERVED.map((observed, test) => ({ observed, permuted: NULLS[test] }));
export const STUDY = NUMBERS.map((test, index) => ({ id: IDS[index], ...test }));

export const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-binary-'));
afterAll(() => fs.rmSync(folder, { recursive: true }));

export function write(name, contents) {
  fs.writeFileSync(path.join(folder, name), contents);
  return path.join(folder, name);
}

export const transpose = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));

export function collect(reader, from, to) {
  const tests = [];
  reader.read(from, to, (test) => tests.push({ ...test, permuted: [...test.permuted] }));
  return tests;
}

export async function withDataset(file, use, { options = {}, companion } = {}) {
  const files = new FileSet(new Map(), folder);
  try {
    return use(await openDataset({ path: file, options, companion, files }));
  } finally {
    files.dispose();
  }
}

export const read = (file, request) =>
  withDataset(
    file,
    (dataset) => ({
      info: dataset.info,
      tests: collect(dataset, 0, dataset.count),
      ownCells: dataset.ownCells(0, dataset.count),
    }),
    request,
  );

export const failure = (file, request) =>
  read(file, request).then(
    () => undefined,
    (error) => error,
  );
