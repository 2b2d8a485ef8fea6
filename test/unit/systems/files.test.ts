import fs from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { isSamePath } from '../../../src/formats/io/same-file';
import { writeOutput } from '../../../src/present/export/write-export';
import { saveEdits } from '../../../src/study/study-file/save';
import { folderWith, nullCsv, observedCsv, ROWS, study } from '../studies/support';
import { readStudy, toCsv } from '../study/support';

afterEach(() => vi.restoreAllMocks());

test('a study file that was written with backslashes opens anywhere', async () => {
  const at = folderWith({
    'results.csv': observedCsv(),
    'nulls/1.csv': nullCsv(ROWS, 0, 300),
    'nulls/more/2.csv': nullCsv(ROWS, 300),
    'results.csv.permlens.json': { formatVersion: 2, companion: { null: ['nulls\\1.csv', 'nulls\\more\\*.csv'] } },
  });
  expect((await study({ path: at('results.csv') })).tests[0].permutations).toBe(600);
});

describe('a name in another letter case', () => {
  const family = () =>
    folderWith({
      'one.csv': toCsv(ROWS.slice(0, 3)),
      'two.csv': toCsv(ROWS.slice(3)),
      'all.permlens-family.json': { formatVersion: 1, files: ['one.csv', 'two.csv'] },
    });

  test('finds its family where it leads to the same file', async () => {
    const at = family();
    // Where the disk tells the two names apart, a link stands in for one that does not.
    if (!fs.existsSync(at('ONE.csv'))) fs.linkSync(at('one.csv'), at('ONE.csv'));
    const { analysis, numbers } = await study({ path: at('ONE.csv') });
    expect(analysis.study.family.size).toBe(ROWS.length);
    expect(numbers).toEqual((await study({ path: at('one.csv') })).numbers);
  });

  test.runIf(process.platform === 'linux')('is another file where the disk says so', () => {
    const at = family();
    fs.copyFileSync(at('one.csv'), at('ONE.csv'));
    expect(isSamePath(at('one.csv'), at('ONE.csv'))).toBe(false);
  });
});

describe('on Windows, a file that another program has open', () => {
  function busyFor(times: number) {
    vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
    const { renameSync } = fs;
    vi.spyOn(fs, 'renameSync').mockImplementation((from, to) => {
      if (times-- > 0) throw Object.assign(new Error('EPERM'), { code: 'EPERM', syscall: 'rename' });
      renameSync(from, to);
    });
    const at = folderWith({ 'out.csv': 'old' });
    return { at, write: () => writeOutput({ path: at('results.csv'), dependencies: [] }, at('out.csv'), ['new']) };
  }

  test('is replaced by an export once it is let go', () => {
    const { at, write } = busyFor(2);
    write();
    expect(fs.readFileSync(at('out.csv'), 'utf8')).toBe('new');
  });

  test('is saved as a study file once it is let go', async () => {
    const { at } = busyFor(2);
    await saveEdits(at('results.csv'), [{ settings: [['alpha', 0.01]] }]);
    expect(readStudy(at('results.csv')).settings).toEqual({ alpha: 0.01 });
    expect(fs.renameSync).toHaveBeenCalledTimes(3);
  });

  test('is otherwise left as it was, with the cause named', () => {
    const { at, write } = busyFor(Infinity);
    expect(write).toThrow('another program is using it');
    expect([fs.readdirSync(at('.')), fs.readFileSync(at('out.csv'), 'utf8')]).toEqual([['out.csv'], 'old']);
  });
});
