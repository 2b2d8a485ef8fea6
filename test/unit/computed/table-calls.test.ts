import { describe, expect, it, vi } from 'vitest';
import { analyzeFile } from '../../../src/library/analyze-file';
import { commandLine } from '../../../src/present/export/command-line';
import { exportText } from '../../../src/present/export/export-text';
import { methodsText } from '../../../src/present/export/methods';
import { allFindings } from '../../../src/present/findings/table';
import { studyHead } from '../../../src/present/overview/study-head';
import { summarize } from '../../../src/present/summary/summary';
import { groupedFindings } from '../../../src/present/text/problems';
import { StudyAnalyzer } from '../../../src/study/family/study-analyzer';
import { type Analysis, resultsOf } from '../../../src/study/results/types';
import { Analyzer } from '../../../src/study/run/analyzer';
import { analyzeShard } from '../../../src/study/shards/analyze-shard';
import { mergeShards } from '../../../src/study/shards/merge';
import { shardText } from '../../../src/study/shards/shard-file';
import { csv, normalData, type Study, studyFiles, twoGroups, welch, writeStudy } from './support';

vi.setConfig({ testTimeout: 60_000 });

const LABELS = twoGroups(8, 7);
const EFFECTS = [5, 4, -4, 1.3, 1.2, ...new Array<number>(11).fill(0.2)];
const STUDY: Study = { labels: LABELS, rows: normalData(LABELS, EFFECTS), statistic: welch };
const TABLE = studyFiles(STUDY)['p-values.csv'].trim();
/** Name, B and p. */
const [, ...LINES] = TABLE.split('\n').map((line) => line.split(','));
const HEADER = ['gene', 'permutations', 'p_value'];
const FLAGS = { method: 'computed', testStatistic: 'welch', bounds: true } as const;

function table(lines: unknown[][] = [HEADER, ...LINES], flags: object = {}, study = STUDY) {
  const { write, rawData } = writeStudy(study);
  const request = { path: write('table.csv', csv(lines)), rawData, flags: { ...FLAGS, ...flags } };
  return { write, request, analyze: () => new Analyzer().analyze(request) };
}

const messages = (analysis: Analysis, code: string) =>
  [...allFindings(analysis)].filter((each) => each.code === code).map(({ message }) => message);

/** By its definition. */
const benjaminiHochberg = (all: number[], size = all.length) =>
  all.map((own) =>
    Math.min(1, ...all.filter((p) => p >= own).map((p) => (p * size) / all.filter((other) => other <= p).length)),
  );

function expectAdjusted(analysis: Analysis, size?: number) {
  const tests = [...resultsOf(analysis)];
  benjaminiHochberg(
    tests.map(({ logP }) => Math.exp(logP)),
    size,
  ).forEach((expected, at) => expect(Math.exp(tests[at].logPAdjusted)).toBeCloseTo(expected, 10));
}

describe('a table without a null that is computed', () => {
  it('is adjusted and graded, and loses its warnings about zeros', async () => {
    const analysis = await table().analyze();
    expectAdjusted(analysis);
    expect(analysis.result(0)).toMatchObject({ significant: true, answer: { kind: 'computed' } });
    expect(analysis.result(0).grade).toMatch(/safe|resolved/);
    expect(groupedFindings(analysis)).toEqual([]);
    const head = studyHead(analysis);
    expect(head.columns.map(({ key }) => key)).toEqual(['id', 'reported', 'p', 'adjusted', 'upper', 'call', 'how']);
    expect(head.filters.map(({ name }) => name)).toContain('significant');
    expect(head.steps).toEqual([]);
    expect(head.outcome).toMatch(/^\d of 16 tests are significant at 0.05, after BH/);
    expect(methodsText(analysis)).toMatch(
      /B = 500 permutations.*computed from the raw data.*was kept.*covered 16 tests/,
    );
    expect([...exportText(analysis, 'fragile', { distFolder: '' })].join('')).toMatch(/^id,/);
  });

  it('bounds a p that it keeps by the count behind it', async () => {
    const kept = [...resultsOf(await table().analyze())].filter(({ answer }) => answer.kind === 'reported');
    expect(kept.length).toBeGreaterThan(5);
    for (const { logP, logPUpper } of kept.filter((test) => test.logP < Math.log(0.8))) {
      const p = Math.exp(logP);
      expect(Math.abs(Math.exp(logPUpper) - p - 1.645 * Math.sqrt((p * (1 - p)) / 500))).toBeLessThan(0.005);
    }
  });

  it('gives no such bound where B is unknown, and says which tests it computed', async () => {
    const lines = LINES.map(([id, , p], at) => [id, Number(p) && Number(p) * (1 - 1e-3 / (at + 1.37))]);
    const analysis = await table([['gene', 'p_value'], ...lines]).analyze();
    expectAdjusted(analysis);
    expect(analysis.result(15)).toMatchObject({ answer: { kind: 'reported' }, logPUpper: NaN });
    expect(methodsText(analysis)).toContain('whose reported p-value was below 0.03');
  });

  it('computes a call near the cutoff, however large its count', async () => {
    const at = LINES.findIndex(([, , p]) => Number(p) > 0.15 && Number(p) < 0.6);
    const kindAt = async (alpha: number) =>
      (await table(undefined, { adjust: 'none', alpha }).analyze()).result(at).answer.kind;
    expect([await kindAt(0.05), await kindAt(Number(LINES[at][2]))]).toEqual(['reported', 'computed']);
  });

  it('keeps the warning and the bound of a zero that was not asked for', async () => {
    const { write, request } = table();
    const rawData = { data: 'data.csv', labels: 'samples.csv', tests: ['g1'] };
    write(
      'table.csv.permlens.json',
      JSON.stringify({ formatVersion: 1, rawData, settings: { testStatistic: 'welch' } }),
    );
    const analysis = await new Analyzer().analyze({ path: request.path });
    expectAdjusted(analysis);
    const zeros = LINES.filter(([, , p]) => p === '0').length;
    expect(messages(analysis, 'zero-p')).toHaveLength(zeros - 1);
    expect(studyHead(analysis).columns.map(({ key }) => key)).toContain('adjusted');
  });

  it('counts a zero that has no bound and no feature among the tests that were run', async () => {
    const analysis = await table([['gene', 'p_perm'], ...['g1', 'g2', 'absent'].map((id) => [id, 0])]).analyze();
    expect(messages(analysis, 'partial-family')).toEqual([expect.stringContaining('1 test has no usable p-value')]);
  });

  it('warns of a table of hits until the family size is set', async () => {
    const study = { ...STUDY, rows: normalData(LABELS, [5, 5, 5, 5, 5, 5]) };
    const lines = [HEADER, ...study.rows.map((_, at) => [`g${at + 1}`, 500, 0])];
    expect(messages(await table(lines, {}, study).analyze(), 'partial-family')).toEqual([
      expect.stringContaining('only small p-values'),
    ]);
    const sized = await table(lines, { familySize: 100 }, study).analyze();
    expect(messages(sized, 'partial-family')).toEqual([]);
    expectAdjusted(sized, 100);
  });

  it('names the number of features where the raw data have more than a table of hits', async () => {
    const hits = await table([HEADER, ...LINES.slice(0, 3)]).analyze();
    expect(messages(hits, 'partial-family')).toEqual([expect.stringContaining('set the family size to 16')]);
  });

  it('does not use its own adjusted column, and says so', async () => {
    const analysis = await table([[...HEADER, 'padj'], ...LINES.map((line) => [...line, 1])]).analyze();
    expectAdjusted(analysis);
    expect(summarize(analysis).notes).toContainEqual(expect.stringContaining('own padj'));
  });

  it('makes no calls where the raw data do not give its p-values', async () => {
    const { request } = table();
    const { tests, family } = await analyzeFile(request.path, {
      ...request.rawData,
      ...FLAGS,
      alternative: 'less',
      jobs: 1,
    });
    expect(family).toBeNull();
    expect(tests[0]).toMatchObject({ method: 'reported', pAdjusted: null, significant: null, pUpper: null });
  });

  it('is the same from shards', async () => {
    const at = LINES.findIndex(([, , p]) => Number(p) > 0.15 && Number(p) < 0.6);
    const { write, request, analyze } = table(undefined, { adjust: 'none', alpha: Number(LINES[at][2]) });
    const files: string[] = [];
    for (const part of [1, 2, 3]) {
      const shard = { part, of: 3 };
      const results = await analyzeShard(new Analyzer(), request, shard, {});
      files.push(write(`${part}.json`, [...shardText(results, shard)].join('')));
    }
    const text = (analysis: Analysis) => [...exportText(analysis, 'csv', { distFolder: '' })].join('');
    expect(text(await mergeShards(files))).toBe(text(await analyze()));
  });

  it('is adjusted with the other files of its family', async () => {
    const { write, request } = table([HEADER, ...LINES.slice(0, 10)]);
    const other = write('other.csv', csv([HEADER, ...LINES.slice(10)]));
    const family = await new StudyAnalyzer().analyze({ ...request, others: [other] });
    expect(family.study.family?.size).toBe(16);
    expectAdjusted(family);
    expect(methodsText(family)).not.toContain('empirical p-values were calculated');
  });
});

it('names one file of data and labels once in the command line', async () => {
  const { study } = await table().analyze();
  const rerun = { ...study.rerun, rawData: { data: '/a/both.csv', labels: '/a/both.csv' } };
  expect(commandLine({ ...study, rerun }, 'posix', '/a')).toMatch(/--data both.csv --(?!labels)/);
});
