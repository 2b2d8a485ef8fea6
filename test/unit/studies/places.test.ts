import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { summarize } from '../../../src/present/summary/summary';
import { planChange } from '../../../src/study/changes/plan-change';
import { adoptStudyFile, followMoves } from '../../../src/study/study-file/moves';
import { findOrphan } from '../../../src/study/study-file/orphans';
import { readStudy } from '../study/support';
import { folderWith, nullCsv, observedCsv, ROWS, study } from './support';

const STUDY = {
  formatVersion: 2,
  companion: { null: 'jobs/b*.csv' },
  addedNull: ['extra.csv'],
  settings: { alternative: 'greater' },
};
const setUp = () =>
  folderWith({
    'a/results.csv': observedCsv(),
    'a/results.csv.permlens.json': STUDY,
    'a/jobs/b1.csv': nullCsv(ROWS, 0, 300),
    'a/extra.csv': nullCsv(ROWS, 300),
    'b/keep.txt': '',
    'all.permlens-family.json': { formatVersion: 1, files: ['a/results.csv'] },
  });

test.each([
  ['a/results.csv', 'a/renamed.csv', 'a/renamed.csv'],
  ['a/results.csv', 'b/results.csv', 'b/results.csv'],
  ['a/extra.csv', 'b/more.csv', 'a/results.csv'],
  ['a/jobs', 'b/done', 'a/results.csv'],
  ['a', 'b/c', 'b/c/results.csv'],
])('moving %s to %s changes no result', async (from, to, result) => {
  const at = setUp();
  const before = await study({ path: at('a/results.csv') });
  fs.renameSync(at(from), at(to));
  expect(
    await followMoves(
      [{ from: at(from), to: at(to) }],
      [at('a/results.csv.permlens.json'), at('all.permlens-family.json')],
    ),
  ).toEqual([]);
  const after = await study({ path: at(result) });
  expect([after.numbers, after.analysis.study.family.path]).toEqual([before.numbers, at('all.permlens-family.json')]);
});

test('a move never replaces another study file', async () => {
  const at = setUp();
  fs.writeFileSync(at('a/other.csv.permlens.json'), '{"formatVersion":1}');
  fs.renameSync(at('a/results.csv'), at('a/other.csv'));
  expect(await followMoves([{ from: at('a/results.csv'), to: at('a/other.csv') }], [])).toEqual([
    expect.stringContaining('exists already'),
  ]);
  expect([readStudy(at('a/results.csv')), readStudy(at('a/other.csv'))]).toEqual([STUDY, { formatVersion: 1 }]);
});

test.each(['a/renamed.csv', 'b/results.csv'])('the orphan of %s is found and taken back', async (name) => {
  const at = setUp();
  expect(await findOrphan(at('a/extra.csv'))).toBeUndefined();
  fs.renameSync(at('a/results.csv'), at(name));
  await adoptStudyFile(await findOrphan(at(name)), at(name));
  const summary = summarize((await study({ path: at(name) })).analysis);
  expect([summary.permutations, summary.settings.alternative]).toEqual([[600, 600], 'greater']);
});

test('locating one batch finds its neighbours', () => {
  const at = folderWith({
    'r.csv.permlens.json': { formatVersion: 2, companion: { null: ['1.csv', '2.csv', '3.csv'] } },
    'to/1.csv': '',
    'to/2.csv': '',
    '3.csv': '',
  });
  const { edit } = planChange(
    { kind: 'locate', from: at('1.csv'), to: at('to/1.csv') },
    { path: at('r.csv') },
    undefined,
  );
  expect(edit.companion.null).toEqual(['to/1.csv', 'to/2.csv', '3.csv']);
});

describe('in an untrusted workspace', () => {
  test.each([
    [{ companion: { null: '../private.csv' } }, 'private.csv'],
    [{ companion: { null: '../priv*.csv' } }, 'priv*.csv'],
    [{ companion: { null: 'link.csv' } }, 'work/link.csv'],
    [{ companion: { null: 'li*.csv' } }, 'work/li*.csv'],
    [{ companion: { null: 'null.csv' }, addedNull: ['../private.csv'] }, 'private.csv'],
  ])('%j is read only once it is allowed', async (choices, given) => {
    const at = folderWith({
      'private.csv': nullCsv(ROWS, 300),
      'work/null.csv': nullCsv(ROWS, 0, 300),
      'work/results.csv': observedCsv(),
      'work/results.csv.permlens.json': { formatVersion: 2, ...choices },
    });
    fs.symlinkSync(at('private.csv'), at('work/link.csv'));
    const run = (allowed) => study({ path: at('work/results.csv'), access: { roots: [at('work')], allowed } });
    await expect(run([])).rejects.toMatchObject({ reason: 'outside', given: at(given) });
    expect((await run([at(given)])).tests).toHaveLength(8);
  });

  test('a family cannot list a file outside', async () => {
    const at = folderWith({
      'private.csv': observedCsv(),
      'work/f.permlens-family.json': { formatVersion: 1, files: ['../private.csv'] },
    });
    await expect(
      study({ path: at('work/f.permlens-family.json'), access: { roots: [at('work')], allowed: [] } }),
    ).rejects.toMatchObject({ reason: 'outside' });
  });
});
