import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { InputError } from '../../../src/formats/errors';
import { writeExport } from '../../../src/present/export/write-export';
import { analyzeText, exported, genesCsv } from './study';

const STUDY = genesCsv([6, 0.1]);
const ASSETS = { distFolder: '' };

async function setUp() {
  const analysis = await analyzeText(STUDY, {}, { settings: {} });
  const folder = path.dirname(analysis.study.path);
  return { analysis, folder, at: (name: string) => path.join(folder, name) };
}

afterEach(() => vi.restoreAllMocks());

it('replaces an earlier export, through a link too, and leaves no temporary file', async () => {
  const { analysis, folder, at } = await setUp();
  fs.writeFileSync(at('out.csv'), 'old');
  fs.symlinkSync(at('out.csv'), at('link.csv'));
  writeExport(analysis, 'csv', at('link.csv'), ASSETS);
  expect(fs.readFileSync(at('out.csv'), 'utf8')).toBe(exported(analysis, 'csv'));
  expect(fs.readdirSync(folder).sort()).toEqual(['link.csv', 'out.csv', 'results.csv', 'results.csv.permlens.json']);
});

it('refuses the input under any of its names', async () => {
  const { analysis, folder, at } = await setUp();
  fs.symlinkSync(at('results.csv'), at('soft.csv'));
  fs.linkSync(at('results.csv'), at('hard.csv'));
  fs.symlinkSync(folder, at('folder'));
  for (const name of ['results.csv', 'soft.csv', 'hard.csv', 'folder/results.csv']) {
    expect(() => writeExport(analysis, 'csv', at(name), ASSETS), name).toThrow('overwrite the input results.csv');
  }
  expect(fs.readFileSync(at('results.csv'), 'utf8')).toBe(STUDY);
});

it('refuses any study file', async () => {
  const { analysis, at } = await setUp();
  fs.symlinkSync(at('results.csv.permlens.json'), at('link.json'));
  for (const name of ['results.csv.permlens.json', 'other.csv.PermLens.json', 'link.json']) {
    expect(() => writeExport(analysis, 'json', at(name), ASSETS), name).toThrow('it is a study file');
  }
});

it('names a missing folder, and a folder given for a file', async () => {
  const { analysis, folder, at } = await setUp();
  expect(() => writeExport(analysis, 'csv', at('missing/out.csv'), ASSETS)).toThrow(
    /missing.out\.csv: there is no such file or folder/,
  );
  expect(() => writeExport(analysis, 'csv', folder, ASSETS)).toThrow(InputError);
});

it('writes nothing once the input has changed under the results', async () => {
  const { analysis, at } = await setUp();
  fs.writeFileSync(at('results.csv'), `${STUDY.replace('gene1', 'geneX')}\n`);
  expect(() => writeExport(analysis, 'csv', at('out.csv'), ASSETS)).toThrow(/changed/);
  expect(fs.existsSync(at('out.csv'))).toBe(false);
});

it('keeps the earlier export when the disk is full', async () => {
  const { analysis, folder, at } = await setUp();
  fs.writeFileSync(at('out.csv'), 'old');
  vi.spyOn(fs, 'writeFileSync').mockImplementation(() => {
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  });
  expect(() => writeExport(analysis, 'csv', at('out.csv'), ASSETS)).toThrow('out.csv: the disk is full.');
  expect(fs.readFileSync(at('out.csv'), 'utf8')).toBe('old');
  expect(fs.readdirSync(folder)).toHaveLength(3);
});
