import fs from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { rankSumCase } from '../../../scripts/computed/cases';
import { analyzeFile } from '../../../src/library/analyze-file';
import type { FileOptions, Result } from '../../../src/library/types';
import { methodsText } from '../../../src/present/export/methods';
import { headlineOf } from '../../../src/present/summary/headline';
import { summarize } from '../../../src/present/summary/summary';
import { Analyzer } from '../../../src/study/run/analyzer';
import { csv, mannWhitney, normalData, type Study, twoGroups, welch, writeStudy } from './support';

vi.setConfig({ testTimeout: 60_000 });

const LABELS = twoGroups(10, 8);
const HITS = 3;
const ROWS = normalData(LABELS, [5, 4, -4, ...new Array<number>(10).fill(0.3)]);
const STUDY: Study = { labels: LABELS, rows: ROWS, statistic: welch };
const BATCH = { batch: LABELS.map((_, at) => 'abc'[at % 3]) };

const doubts = ({ findings }: Result, code = 'unconfirmed-test') =>
  findings.filter((each) => each.code === code).map(({ message }) => message);

/** The table of p-values, cut to its first tests, with a column `t` if that is given. */
function table(tests: number, shown?: (row: number[], at: number) => number, study = STUDY) {
  const files = writeStudy(study);
  const [header, ...lines] = fs.readFileSync(files.pValues, 'utf8').trim().split('\n');
  const rows = lines.slice(0, tests).map((line, at) => (shown ? [line, shown(ROWS[at], at).toFixed(4)] : [line]));
  const path = files.write('table.csv', csv([shown ? [header, 't'] : [header], ...rows]));
  const flags = { method: 'computed', testStatistic: 'welch', labelColumn: 'condition' } as const;
  return {
    nullPath: files.path,
    run: (more: FileOptions = {}) => analyzeFile(path, { ...files.rawData, ...flags, jobs: 1, ...more }),
    analysis: () => new Analyzer().analyze({ path, rawData: files.rawData, flags }),
  };
}
const t = (row: number[]) => welch(row, LABELS);

describe('a table of hits', () => {
  it('is provisional, and its methods claim no agreement', async () => {
    const analysis = await table(HITS).analysis();
    expect(headlineOf(analysis.result(0), summarize(analysis)).sentence).toContain('provisional: test not confirmed');
    expect(methodsText(analysis)).toContain('no reported p-value was of a size to compare');
    expect(methodsText(analysis)).not.toContain('agreed');
  });

  it('is settled by either piece of advice', async () => {
    const hits = table(HITS);
    expect(doubts(await hits.run())).toHaveLength(HITS);
    for (const result of [await table(ROWS.length).run(), await hits.run({ null: hits.nullPath })]) {
      expect(result.tests[0].method).toBe('computed');
      expect(doubts(result)).toEqual([]);
    }
  });

  it('is confirmed by its column of statistics, test by test', async () => {
    const result = await table(HITS, (row, at) => t(row) + Number(at === 1)).run();
    expect(result.tests.map(({ method }) => method)).toEqual(['computed', 'reported', 'computed']);
    expect(doubts(result)).toEqual([]);
    expect(doubts(result, 'not-computed')).toEqual([
      expect.stringContaining(`the file has ${(t(ROWS[1]) + 1).toFixed(2).slice(0, 3)}`),
    ]);
  });

  it('is refused where that column holds another statistic', async () => {
    await expect(table(HITS, (row) => 0.8 * t(row)).run()).rejects.toThrow(
      'does not reproduce the column t of table.csv',
    );
  });

  it('stays provisional until the blocks that the sheet allows are named', async () => {
    const hits = table(HITS, t, { ...STUDY, columns: BATCH });
    expect(doubts(await hits.run())[0]).toContain('If you permuted within batch');
    expect(doubts(await hits.run({ blockColumn: 'batch' }))).toEqual([]);
  });
});

it('warns where all hits point one way, until the alternative is set', async () => {
  const rows = normalData(LABELS, new Array<number>(6).fill(5));
  const { write, rawData } = writeStudy({ ...STUDY, rows, permutations: 2 });
  const path = write(
    'hits.csv',
    csv([['gene', 't', 'permutations', 'p_value'], ...rows.map((row, at) => [`g${at + 1}`, t(row), 999, 0.001])]),
  );
  const run = async (more = {}) =>
    doubts(await analyzeFile(path, { ...rawData, jobs: 1, familySize: 6, ...more }), 'doubtful-file');
  expect(await run()).toEqual([expect.stringContaining('Set the alternative')]);
  for (const alternative of ['greater', 'two-sided']) expect(await run({ alternative })).toEqual([]);
});

describe('a table with larger p-values', () => {
  it('says how many were compared', async () => {
    expect(methodsText(await table(HITS + 2, t).analysis())).toContain(
      'it reproduced the observed statistic in 5 tests, and fresh permutations of it agreed with the reported p-values in 2 tests.',
    );
  });

  it('is computed with a warning where its column holds another statistic', async () => {
    const result = await table(ROWS.length, (row) => 0.8 * t(row)).run();
    expect(result.tests[0].method).toBe('computed');
    expect(doubts(result, 'doubtful-file')).toEqual([expect.stringContaining('rename or remove it')]);
  });

  it('is not passed by its many hits where the few others differ', async () => {
    const rows = normalData(LABELS, new Array<number>(150).fill(5));
    const { write, rawData } = writeStudy({ ...STUDY, rows, permutations: 2 });
    const lines = rows.map((_, at) => [`g${at + 1}`, 99, at % 50 === 1 ? 0.4 : 0.01]);
    const path = write('table.csv', csv([['gene', 'permutations', 'p_value'], ...lines]));
    const result = await analyzeFile(path, { ...rawData, testStatistic: 'welch', jobs: 1 });
    expect(doubts(result, 'not-computed')).toEqual([expect.stringContaining('No p-value was replaced')]);
  });
});

it('does not rule out blocks by a very short null', async () => {
  const run = (permutations: number) => {
    const { path, rawData } = writeStudy({ ...STUDY, rows: ROWS.slice(0, 1), columns: BATCH, permutations });
    return analyzeFile(path, { ...rawData, jobs: 1 });
  };
  expect(doubts(await run(99))).toEqual([expect.stringContaining('name the block column')]);
  expect(doubts(await run(999))).toEqual([]);
});

describe('a two-sided test of U', () => {
  const written = () => writeStudy({ ...STUDY, rows: ROWS.slice(0, 5), statistic: mannWhitney });

  it('is centred, in both tails', async () => {
    const { path, rawData } = written();
    const result = await analyzeFile(path, { ...rawData, jobs: 1 });
    for (const at of [0, 2])
      expect(result.tests[at].p).toBeCloseTo(rankSumCase([ROWS[at].slice(0, 10), ROWS[at].slice(10)]).p, 12);
    expect(doubts(result, 'off-centre-null')).toEqual([]);
  });

  it('keeps a centre that the user has set', async () => {
    const { path, rawData } = written();
    expect((await analyzeFile(path, { ...rawData, center: 0, jobs: 1 })).tests[2].p).toBeGreaterThan(0.9);
  });

  it('is read as before once nothing is computed', async () => {
    const { path, rawData } = written();
    const analyzer = new Analyzer();
    const centreUnder = async (method: 'computed' | 'gpd') =>
      (await analyzer.analyze({ path, rawData, flags: { method } })).study.settings.center;
    expect([await centreUnder('computed'), await centreUnder('gpd')]).toEqual(['mean', 0]);
  });
});
