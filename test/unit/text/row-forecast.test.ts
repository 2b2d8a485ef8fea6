import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { InputError } from '../../../src/formats/errors';
import { memorySource } from '../../../src/formats/io/byte-source';
import { expand } from '../../../src/formats/io/expand';
import { assertFewEnoughRows, rowWatcher } from '../../../src/formats/io/row-forecast';

const ROW = 'gene1,17,0.1234\n';
const ADVICE = /long.csv is past the limit of 30,000,000 rows\. .*wide layout, with one row per test/;

/** `size` bytes that repeat a line, which may depend on the place. */
const repeating = (size: number, lineAt: (position: number) => string) => ({
  name: 'long.csv',
  size,
  read: (position, target) => Buffer.from(target.buffer).fill(lineAt(position)).length,
});

test('200 million rows are refused from samples, with the layout to use', () => {
  expect(() => assertFewEnoughRows(repeating(2e8 * ROW.length, () => ROW))).toThrow(ADVICE);
});

test.each([
  ['as many rows as are allowed', 3e7 * ROW.length, () => ROW],
  ['short rows only at the start', 4e9, (position) => (position < 1e8 ? ROW : '0.1,'.repeat(500) + ROW)],
  ['empty rows and comments', 4e9, () => ',,\r\n\n# run 1\n'],
])('%s are not', (_, size, lineAt) => {
  expect(() => assertFewEnoughRows(repeating(size, lineAt))).not.toThrow();
});

test('a compressed table is refused while it is expanded, and other contents are not', () => {
  const chunk = Buffer.from('1\n'.repeat(1_000_001));
  const watch = (isTable: boolean) => () => new Array(31).fill(chunk).forEach(rowWatcher('long.csv', () => isTable));
  expect(watch(true)).toThrow(ADVICE);
  expect(watch(false)).not.toThrow();
});

test('a refusal amid gzip data is not taken for damage', async () => {
  const source = memorySource('long.csv.gz', gzipSync(Buffer.alloc(2 ** 23), { level: 0 }));
  const refusal = new InputError('Too many rows.');
  const refuse = () => {
    throw refusal;
  };
  await expect(expand(source, 'gzip', refuse)).rejects.toBe(refusal);
});
