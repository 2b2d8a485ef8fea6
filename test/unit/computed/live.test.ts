import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { exportText } from '../../../src/present/export/export-text';
import { rowOf } from '../../../src/present/overview/row-pages';
import { studyHead } from '../../../src/present/overview/study-head';
import { verdictOn } from '../../../src/present/panel/verdict';
import { summarize } from '../../../src/present/summary/summary';
import { labelled } from '../../../src/present/text/labels';
import { groupedFindings } from '../../../src/present/text/problems';
import { OutcomeCache } from '../../../src/study/computed/outcome-cache';
import type { Outcome } from '../../../src/study/computed/types';
import type { Results } from '../../../src/study/results/results';
import { type Analysis, resultsOf } from '../../../src/study/results/types';
import { Analyzer } from '../../../src/study/run/analyzer';
import { scratchFolder } from '../study/support';
import { csv, normalData, twoGroups, welch, writeStudy } from './support';

vi.setConfig({ testTimeout: 60_000 });

const LABELS = twoGroups(7, 6);
const STUDY = { labels: LABELS, rows: normalData(LABELS, [2.5, 0, 9, 3, 0.1, 5]), statistic: welch };
const STRONG = [0, 2, 3, 5];

function setUp() {
  const { folder, path: file, rawData } = writeStudy(STUDY);
  const request = { path: file, rawData, flags: { method: 'computed', sampleSize: 6 } } as const;
  return { request, cache: { folder: path.join(folder, 'cache'), build: () => 'one' } };
}

const textOf = (analysis: Analysis, format: 'csv' | 'table' = 'csv') =>
  [...exportText(analysis, format, { distFolder: '' })].join('');
const labelOf = (analysis: Analysis, index: number) => labelled(analysis.result(index), summarize(analysis));
const pendingIn = (results: Results) => [...resultsOf(results)].filter(({ isPending }) => isPending);

/** Runs until so many tests are computed, and gives what is on show then. */
async function stopAfter(count: number, analyzer: Analyzer, request) {
  const abort = new AbortController();
  let shown: Results;
  const onProgress = (results: Results) => {
    if (!results.study.isComputing || analyzer.computer.computed < count) return;
    shown = results.paused();
    abort.abort();
  };
  await expect(analyzer.analyze(request, { signal: abort.signal, onProgress })).rejects.toThrow(/abort/i);
  return shown;
}

describe('while tests are computed', () => {
  it('they come in one by one, the most extreme first', async () => {
    const { pValues, rawData } = writeStudy(STUDY);
    const left: number[][] = [];
    const onProgress = (results: Results) => {
      const pending = pendingIn(results).map(({ index }) => index);
      if (results.study.isComputing && !results.study.family && pending.length !== left.at(-1)?.length)
        left.push(pending);
    };
    // The table has its t, which orders its zeros.
    const [header, ...lines] = fs.readFileSync(pValues, 'utf8').trim().split('\n');
    const t = STUDY.rows.map((row) => welch(row, LABELS));
    fs.writeFileSync(pValues, csv([[header, 't'], ...lines.map((line, at) => [line, t[at]])]));
    await new Analyzer().analyze(
      { path: pValues, rawData, flags: { method: 'computed', testStatistic: 'welch' } },
      { onProgress },
    );
    const order = STRONG.toSorted((a, b) => t[b] - t[a]);
    expect(order).not.toEqual(STRONG);
    expect(left).toEqual([0, 1, 2, 3, 4].map((done) => order.slice(done).sort()));
  });

  it('a fit stays on show, but nowhere as a result', async () => {
    const shown = await stopAfter(1, new Analyzer(), setUp().request);
    const [{ index }] = pendingIn(shown);
    expect(summarize(shown).counts.computed).toBe(1);
    expect(labelOf(shown, index)).toMatchObject({
      label: expect.stringMatching(/^to be computed · for now p [=≤≈] /),
      brief: expect.stringContaining('not final'),
      actions: [],
    });
    expect(verdictOn(shown, index)).toMatchObject({
      report: undefined,
      call: '',
      next: { action: { label: 'Go on' } },
    });
    expect(rowOf(shown, index)).toMatchObject({ call: 'to be computed', how: expect.stringContaining('not final') });
    expect(studyHead(shown).outcome).toBe(`Stopped with ${pendingIn(shown).length} tests left to compute.`);
  });
});

describe('what was finished', () => {
  async function whole(request) {
    const analyzer = new Analyzer();
    return { text: textOf(await analyzer.analyze(request)), computed: analyzer.computer.computed };
  }

  it.each(['the same analyzer', 'another, through the cache'])('is not repeated by %s', async (who) => {
    const { request, cache } = setUp();
    const { text, computed } = await whole(request);
    const first = new Analyzer(who === 'the same analyzer' ? {} : { cache });
    await stopAfter(2, first, request);
    const second = who === 'the same analyzer' ? first : new Analyzer({ cache });
    expect(textOf(await second.analyze(request))).toBe(text);
    expect(second.computer.computed).toBe(computed - 2);
  });

  it('is computed again, to the same result, by another build or after the cache is damaged or deleted', async () => {
    const { request, cache } = setUp();
    const { text, computed } = await whole(request);
    const run = async (place = cache) => {
      const analyzer = new Analyzer({ cache: place });
      expect(textOf(await analyzer.analyze(request))).toBe(text);
      return analyzer.computer.computed;
    };
    expect([await run(), await run(), await run({ ...cache, build: () => 'two' })]).toEqual([computed, 0, computed]);
    for (const name of fs.readdirSync(cache.folder)) {
      const file = path.join(cache.folder, name);
      fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replaceAll('A', 'B'));
    }
    expect(await run()).toBe(computed);
    fs.rmSync(cache.folder, { recursive: true });
    fs.writeFileSync(cache.folder, 'a file in its place');
    expect(await run()).toBe(computed);
  });
});

describe('the cache', () => {
  const outcome = (logP: number): Outcome => ({ how: 'refused', cause: 'ruled-out', logP });
  const write = (cache: OutcomeCache, key: string, logP = -1) => (cache.add(key, outcome(logP)), cache.flush());

  it('keeps what two writers add in turn, with every number as it was, and loses only a line that is cut', () => {
    const place = { folder: scratchFolder().folder, build: () => '' };
    const [one, other] = [new OutcomeCache(place, 'a.csv'), new OutcomeCache(place, 'a.csv')];
    write(one, 'cut');
    const file = path.join(place.folder, fs.readdirSync(place.folder)[0]);
    fs.truncateSync(file, fs.statSync(file).size - 5);
    write(other, 'b', -Infinity);
    write(one, 'c', NaN);
    expect(new Map(one.read())).toEqual(
      new Map([
        ['b', outcome(-Infinity)],
        ['c', outcome(NaN)],
      ]),
    );
    expect(new OutcomeCache(place, 'other.csv').read()).toEqual([]);
  });

  it('stays within its size, and keeps the newest', () => {
    const place = { folder: scratchFolder().folder, build: () => '', mostBytes: 16_000 };
    const cache = new OutcomeCache(place, 'a.csv');
    for (let key = 0; key < 400; key++) write(cache, String(key));
    const sizes = fs.readdirSync(place.folder).map((name) => fs.statSync(path.join(place.folder, name)).size);
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1.05 * place.mostBytes);
    expect(new Map(cache.read()).has('399')).toBe(true);
  });
});

describe('the offer to compute', () => {
  const analyze = (lines: unknown[][]) => new Analyzer().analyze({ path: scratchFolder().write('t.csv', csv(lines)) });
  const firstSteps = (analysis: Analysis) => [
    studyHead(analysis).steps.at(0)?.command,
    labelOf(analysis, 0).actions.at(0)?.command,
    verdictOn(analysis, 0).next?.action?.command,
    ...groupedFindings(analysis).map(({ fixes }) => fixes[0].command),
  ];
  const rows = (first: number) => [first, 0.214, 0.037, 0.652].map((p, at) => [`g${at}`, 999, p]);

  it.each([0, 0.001])('comes first for a table with p = %d', async (p) => {
    const analysis = await analyze([['gene', 'permutations', 'p_value'], ...rows(p)]);
    expect(firstSteps(analysis)).toEqual(['computeAll', ...new Array(4).fill('computeFromRawData')]);
    expect(labelOf(analysis, 1).actions).toEqual([]);
    expect(textOf(analysis, 'table')).toContain('add: --data FILE');
  });

  it.each([
    [
      'an underflow',
      [
        ['gene', 'logFC', 'AveExpr', 'P.Value'],
        ['a', 3, 5, 0],
        ['b', 2, 5, 1.234567e-250],
      ],
    ],
    [
      'a statistic that is none of ours',
      [
        ['pathway', 'pval', 'nMoreExtreme'],
        ['a', 0.001, 0],
        ['b', 0.5, 499],
      ],
    ],
  ])('is not made for %s', async (_, lines) => {
    const analysis = await analyze(lines);
    expect(groupedFindings(analysis).length).toBeGreaterThan(0);
    expect(firstSteps(analysis).join() + textOf(analysis, 'table')).not.toMatch(/compute/i);
  });
});

it('the terminal closes with the test that was found, and how to state another', async () => {
  const lines = textOf(await new Analyzer().analyze(setUp().request), 'table').split('\n');
  expect(lines.slice(-6).join('\n')).toMatch(/Computed from the raw data as .*Welch.*\n.*--test-statistic/);
});
