import fs from 'node:fs';
import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { IncompleteError, InputError, UnrecognizedError } from '../../../src/formats/errors';
import { memorySource, readBytes } from '../../../src/formats/io/byte-source';
import { expandIfCompressed } from '../../../src/formats/io/expand';
import { FileSet } from '../../../src/formats/io/file-set';
import { failure, fixture, STUDY, write } from './support';
import { mat, npy, r } from './writers';

const bytesOf = (name) => fs.readFileSync(fixture(name));
const failureOf = (bytes) => failure(write('bad.bin', bytes));

/** Without the compression, whose checksum would stop all damage before the decoder sees it. */
async function expanded(name) {
  return Buffer.from(
    readBytes(await expandIfCompressed(memorySource(name, bytesOf(name)), new FileSet()), 0, Infinity),
  );
}

describe('damaged bytes', () => {
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.oneof(fc.nat(255), fc.constantFrom(0, 127, 255))), {
    minLength: 1,
    maxLength: 4,
  });
  const stored = [
    'stored.npz',
    'deflated.npz',
    'null-version3.npy',
    'plain.mat',
    'struct.mat',
    'xz.rds',
    'bzip2.rds',
    'titled.xlsx',
  ];
  const serialized = ['workspace.RData', 'altrep.rds', 'adonis2.rds', 'regioner.rds', 'dacomp.rds', 'wide-frame.rds'];

  it.each([
    ...stored.map((name) => [name, () => bytesOf(name)]),
    ...serialized.map((name) => [name, () => expanded(name)]),
    ['JSON', () => Buffer.from(JSON.stringify({ tests: STUDY, alternative: 'less' }))],
  ])('of %s give a study or an input error', async (_, load) => {
    const sound = await load();
    await fc.assert(
      fc.asyncProperty(edits, async (changes) => {
        const bytes = Buffer.from(sound);
        for (const [position, byte] of changes) bytes[position % bytes.length] = byte;
        const error = await failureOf(bytes);
        if (error && !(error instanceof InputError)) throw error;
      }),
      { seed: 7, numRuns: 60 },
    );
  });

  it('in a stored array fail its checksum', async () => {
    const bytes = bytesOf('stored.npz');
    bytes[bytes.indexOf('null_distribution') + 300] ^= 1;
    expect((await failureOf(bytes)).message).toBe('bad.bin is damaged: null_distribution.npy fails its checksum.');
  });
});

describe('a cut file', () => {
  it.each([
    'stored.npz',
    'null-version3.npy',
    'gzip.rds',
    'xz.rds',
    'bzip2.rds',
    'version2.rds',
    'struct.mat',
    'columns.parquet',
    'titled.xlsx',
  ])('is incomplete: %s', async (name) => {
    const bytes = bytesOf(name);
    for (const length of [20, bytes.length >> 1, bytes.length - 5]) {
      expect(await failureOf(bytes.subarray(0, length))).toBeInstanceOf(IncompleteError);
    }
  });
});

describe('limits', () => {
  const workbookWith = (change) => {
    const parts = unzipSync(bytesOf('titled.xlsx'));
    const sheet = 'xl/worksheets/sheet1.xml';
    return Buffer.from(zipSync({ ...parts, [sheet]: strToU8(change(Buffer.from(parts[sheet]).toString())) }));
  };
  const declaring = (size) => {
    const bytes = workbookWith((xml) => xml);
    bytes.writeUInt32LE(size, bytes.lastIndexOf('xl/worksheets/sheet1.xml') - 22);
    return bytes;
  };

  it.each([
    ['a huge dimension', () => npy([1], [10 ** 12, 2]), /limit of 100,000,000 values along one dimension/],
    ['more numbers than bytes', () => npy([1], [10 ** 7, 10 ** 7]), /ends before its data do/],
    ['a huge R list', () => r.file(r.ints(19, 2 ** 31 - 1)), /ends before its data do/],
    ['deep R lists', () => r.file(Buffer.concat(Array(5000).fill(r.ints(19, 1)))), /levels of nesting/],
    ['deep JSON', () => '['.repeat(100_000), /limit of 100 levels of nesting/],
    ['false MATLAB dimensions', () => mat({ null: { values: [1], shape: [2 ** 30, 2 ** 30] } }), /holds 1 numbers/],
    [
      'a far-off cell',
      () => workbookWith((xml) => xml.replace('r="A2"', 'r="XFD1048576"')),
      /cells in one workbook. Save the sheet as CSV/,
    ],
    ['a workbook that declares gigabytes', () => declaring(2 ** 31), /fails its checksum/],
    ['a workbook that expands past what it declares', () => declaring(10), /larger than it declares/],
  ])('stop %s', async (_, contents, message) => {
    const error = await failureOf(contents());
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  });
});

describe('formats that are not read', () => {
  it.each([
    ['MATLAB 7.3 MAT-file'.padEnd(124) + '\0\x02IM', /save\(.*'-v7'\)/],
    ['\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0', /old Excel \.xls.*save it as \.xlsx/],
    ['\x80\x04\x95\0\0', /pickle.*np\.savez/],
    ['RDA3\nA\n3\n', /ascii = TRUE/],
  ])('say how to save the data instead (%#)', async (head, advice) => {
    expect((await failureOf(Buffer.from(head, 'latin1'))).message).toMatch(advice);
  });

  it('include a null of three dimensions', async () => {
    const bytes = zipSync({ 'observed.npy': npy([1, 2, 3, 4], [4]), 'null.npy': npy(Array(80).fill(0), [20, 2, 2]) });
    expect((await failureOf(bytes)).message).toMatch(/null has the shape 20 × 2 × 2/);
  });

  it('include a zip of something else', async () => {
    expect(await failureOf(zipSync({ 'notes.txt': strToU8('hello') }))).toBeInstanceOf(UnrecognizedError);
  });
});
