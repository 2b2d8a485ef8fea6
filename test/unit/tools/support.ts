import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { FileSet } from '../../../src/formats/io/file-set';
import { openDataset } from '../../../src/formats/open';

/** Writes the files into a fresh folder, opens the first and reads all its tests. */
export async function open(contents, { options = {}, companion = undefined } = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-tools-'));
  const files = new FileSet();
  onTestFinished(() => {
    files.dispose();
    fs.rmSync(folder, { recursive: true });
  });
  for (const [name, content] of Object.entries(contents)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), content);
  }
  const dataset = await openDataset({
    path: path.join(folder, Object.keys(contents)[0]),
    companion: companion && { role: companion.role, path: path.join(folder, companion.name) },
    options,
    files,
  });
  const tests = [];
  dataset.read(0, dataset.count, (test) => tests.push({ ...test, permuted: [...test.permuted] }));
  const watched = [...files.seen.keys()].map((file) => path.relative(folder, file).replaceAll(path.sep, '/'));
  return {
    dataset,
    info: dataset.info,
    tests,
    watched,
    ids: tests.map(({ id }) => id),
    kinds: tests.map(({ reported }) => reported?.kind),
  };
}

export const lines = (rows, separator = ',') =>
  `${rows.map((row) => (Array.isArray(row) ? row.join(separator) : row)).join('\n')}\n`;

export const textAt = (text, span) => text.split(/\r?\n/)[span.line].slice(span.start, span.end);

/** A table with a gene and a p-value in each row. */
export const pTable = (column, values) => lines([['gene', column], ...values.map((value, row) => [`g${row}`, value])]);
