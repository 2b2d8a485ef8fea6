import { expect, test, vi } from 'vitest';
import { isWithin } from '../../../src/formats/io/find-files';
import { findMatches, searchFor } from '../../../src/formats/io/patterns';
import { distinctNames } from '../../../src/study/family/family-results';
import { fromStoredPath, toStoredPath } from '../../../src/study/study-file/stored-paths';

vi.mock('node:path', async (original) => {
  const { win32 } = await original();
  return { ...win32, default: win32 };
});
vi.mock('node:fs', () => ({
  default: {
    statSync(file) {
      if (!['c:\\', 'c:\\study (new)'].includes(file)) throw new Error('ENOENT');
      return { isDirectory: () => true };
    },
  },
}));
vi.mock('tinyglobby', () => ({ glob: async () => ['jobs/10/null.csv', 'jobs/2/null.csv'] }));

const OWNER = 'c:\\study (new)\\results.csv';

test.each([
  ['c:\\study (new)\\nulls\\a.csv', 'nulls/a.csv'],
  ['C:\\Study (New)\\a.csv', 'a.csv'],
  ['c:\\other\\*.csv', '../other/*.csv'],
  ['d:\\nulls\\a.csv', 'd:/nulls/a.csv'],
])('%s is stored as %s', (file, stored) => {
  expect(toStoredPath(OWNER, file)).toBe(stored);
});

test.each([
  [OWNER, 'nulls/a.csv', 'c:\\study (new)\\nulls\\a.csv'],
  [OWNER, 'nulls\\a.csv', 'c:\\study (new)\\nulls\\a.csv'],
  [OWNER, 'C:/nulls/a.csv', 'c:\\nulls\\a.csv'],
  [OWNER, 'D:\\a.csv', 'd:\\a.csv'],
  ['C:\\results.csv', 'c:/a.csv', 'C:\\a.csv'],
  ['\\\\server\\share\\results.csv', 'a.csv', '\\\\server\\share\\a.csv'],
])('beside %s, %s is read as %s', (owner, stored, file) => {
  expect(fromStoredPath(owner, stored)).toBe(file);
});

test('a study file cannot name a server', () => {
  expect(() => fromStoredPath(OWNER, '\\\\server\\share\\a.csv')).toThrow('network path');
});

test('a folder holds its files whatever their letter case, but none on another drive', () => {
  const files = ['C:\\Study\\a.csv', 'c:\\study2\\a.csv', 'd:\\study\\a.csv', 'c:\\study\\..a.csv'];
  expect(files.map((file) => isWithin('c:\\study', file))).toEqual([true, false, false, true]);
});

test('a pattern with backslashes is searched with slashes, and gives Windows paths', async () => {
  const search = searchFor('c:\\study (new)\\jobs\\*\\null.csv');
  expect(search).toEqual({ folder: 'c:\\study (new)', pattern: 'jobs/*/null.csv' });
  const found = await findMatches(search);
  expect(found).toEqual(['c:\\study (new)\\jobs\\2\\null.csv', 'c:\\study (new)\\jobs\\10\\null.csv']);
  expect(distinctNames(found)).toEqual(['2/null.csv', '10/null.csv']);
});
