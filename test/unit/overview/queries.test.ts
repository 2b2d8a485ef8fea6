import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { thin } from '../../../src/present/overview/scatter-plot';
import type { TableView } from '../../../src/present/overview/table-order';
import { dispatch } from '../../../src/protocol/dispatch';
import { OVERVIEW_REQUESTS } from '../../../src/protocol/overview';
import { QUERIES } from '../../../src/worker/queries';
import {
  lastTopRow,
  ROW_HEIGHT,
  rowsPerPixel,
  scrollHeight,
  topRowShowing,
} from '../../../webview/overview/scroll-geometry';
import { analyzeText, genesCsv, P_VALUES_ONLY, REFIT_OF_GENE1, studyCsv, unremarkable } from './study';

const { overviewHead, overviewIndices, overviewMoments, overviewPlots, overviewPosition, overviewRows } = QUERIES;
const view = (change: Partial<TableView> = {}): TableView => ({
  sort: 'p',
  descending: false,
  search: '',
  filters: [],
  ...change,
});
const ids = (analysis, change: Partial<TableView>) =>
  overviewRows(analysis, view(change), 0, 100).rows.map(({ id }) => id);

const SMALL = studyCsv(
  ['test', 'observed'],
  [
    ['g10', 1],
    ['G2', -8],
    ['none', 'NA'],
    ['g1', 0.1],
    ['other', 2.2],
  ],
);
/** With 300 tests, Bonferroni cannot make an empirical p of 0.001 significant. */
const TWO_HITS = genesCsv([9, -10, ...unremarkable(298)]);

describe('the table', () => {
  it('sorts either way with missing values last, and names in natural order', async () => {
    const analysis = await analyzeText(SMALL);
    expect(ids(analysis, {})).toEqual(['G2', 'other', 'g10', 'g1', 'none']);
    expect(ids(analysis, { descending: true })).toEqual(['g1', 'g10', 'other', 'G2', 'none']);
    expect(ids(analysis, { sort: 'observed' })).toEqual(['G2', 'g1', 'g10', 'other', 'none']);
    expect(ids(analysis, { sort: 'id' })).toEqual(['g1', 'G2', 'g10', 'none', 'other']);
    expect(ids(analysis, { sort: 'file' })).toEqual(['g10', 'G2', 'none', 'g1', 'other']);
  });

  it('searches without regard to case, as plain text', async () => {
    const analysis = await analyzeText(SMALL);
    expect(ids(analysis, { search: ' G1' })).toEqual(['g10', 'g1']);
    expect(ids(analysis, { search: '.*' })).toEqual([]);
  });

  it('keeps the tests that pass every filter', async () => {
    const analysis = await analyzeText(TWO_HITS, {}, REFIT_OF_GENE1);
    expect(ids(analysis, { sort: 'file', filters: ['zero'] })).toEqual(['gene1', 'gene2']);
    expect(ids(analysis, { filters: ['zero', 'refitted'] })).toEqual(['gene1']);
    expect(ids(analysis, { filters: ['notRefined'] })).toEqual([]);
  });

  it('gives rows, indices and positions that agree', async () => {
    const analysis = await analyzeText(SMALL);
    expect(overviewRows(analysis, view(), 1, 3)).toMatchObject({
      total: 5,
      from: 1,
      rows: [{ index: 4 }, { index: 0 }],
    });
    expect(overviewIndices(analysis, view(), 1, Number.MAX_SAFE_INTEGER)).toEqual([4, 0, 3, 2]);
    expect([overviewPosition(analysis, view(), 0), overviewPosition(analysis, view({ search: 'other' }), 0)]).toEqual([
      2, -1,
    ]);
  });

  it('follows the results when a run has more to show', async () => {
    const analysis = await analyzeText(SMALL);
    expect(ids(analysis, {})[0]).toBe('G2');
    const result = analysis.result.bind(analysis);
    const later = analysis.with({ phase: 'done' });
    later.result = (index) => (index === 3 ? { ...result(index), logP: -1000 } : result(index));
    expect(ids(later, {})[0]).toBe('g1');
  });
});

describe('copied rows', () => {
  it('come under their headings in the order of the table, and no name is a formula', async () => {
    const analysis = await analyzeText(
      studyCsv(
        ['test', 'observed'],
        [
          ['a', 0.1],
          ['=b', 1],
          ['c', 0.5],
        ],
      ),
    );
    const lines = QUERIES.overviewText(analysis, view({ search: 'a' }), [0, 1]).split('\n');
    expect(lines.map((line) => line.split('\t').slice(0, 2))).toEqual([
      ['Test', 'Observed'],
      ["'=b", '1'],
      ['a', '0.1'],
      [''],
    ]);
  });
});

describe('marked lines', () => {
  it('are those of the significant tests', async () => {
    const marks = QUERIES.markedLines(await analyzeText(genesCsv([0.1, 9, 0.2, -10])), []);
    expect(marks).toEqual({ significant: [2, 4], fragile: [], isComplete: true });
  });

  it('are all there near the view, and thinned out to the end elsewhere', async () => {
    const analysis = await analyzeText(genesCsv(Array(3000).fill(9), 30));
    const { significant, isComplete } = QUERIES.markedLines(analysis, [[100, 199]]);
    expect(significant.filter((line) => line >= 100 && line <= 199)).toHaveLength(100);
    expect([isComplete, significant.length < 1200, significant.at(-1) > 2990]).toEqual([false, true, true]);
  });
});

describe('the summary', () => {
  it('states the gain', async () => {
    const head = overviewHead(await analyzeText(TWO_HITS, { adjust: 'bonferroni' }));
    expect(head.gain).toBe('2 tests are significant after adjustment that were not before.');
    expect(head.statuses).toEqual(['2 refined', '298 not small']);
    expect(head.filters.find(({ name }) => name === 'gained')?.count).toBe(2);
  });

  it('calls nothing significant or not in a table of p-values', async () => {
    const head = overviewHead(await analyzeText(P_VALUES_ONLY));
    expect(head.outcome).toBe('Of 3 p-values, 1 is reported as 0.');
    expect(head.columns.map(({ key }) => key)).toEqual(['id', 'reported', 'p', 'how']);
  });
});

describe('the plots', () => {
  it('put the smallest of m p-values at 1/(m + 1) in the Q-Q plot, and use an effect column', async () => {
    const analysis = await analyzeText(
      studyCsv(
        ['test', 'observed', 'logFC'],
        [
          ['a', 0.1, 0.3],
          ['b', 7, -2.5],
          ['c', 1, 1],
        ],
      ),
    );
    const [refinement, qq, effect] = overviewPlots(analysis);
    const y = -analysis.result(1).logP / Math.LN10;
    expect(refinement.points[0]).toMatchObject({ index: 1, x: expect.closeTo(3, 10), y });
    expect(qq.points[0]).toMatchObject({ index: 1, x: expect.closeTo(Math.log10(4), 10), y });
    expect(effect).toMatchObject({
      xTitle: 'logFC',
      points: [
        { index: 1, x: -2.5 },
        { index: 2, x: 1 },
        { index: 0, x: 0.3 },
      ],
    });
  });

  it('fade what is filtered out, and find a selected test that was thinned out', async () => {
    const analysis = await analyzeText(genesCsv([9, ...unremarkable(899)], 30));
    const [{ points }] = overviewPlots(analysis);
    const hidden = [...Array(900).keys()].find((index) => !points.some((point) => point.index === index));
    const [plot] = overviewPlots(analysis, view({ search: 'gene900' }), [hidden]);
    const kept = plot.points.filter(({ kind }) => kind !== 'filteredOut');
    expect(kept.map(({ index }) => index).sort()).toEqual([899]);
    expect(plot.selected).toMatchObject([{ index: hidden }]);
  });

  it('show a p of 0 above all others instead of dropping it', async () => {
    const [{ points }] = overviewPlots(await analyzeText(genesCsv([2.5, 50]), { constraint: 'none' }));
    expect(points[0]).toMatchObject({ index: 1, kind: 'limit' });
    expect(points[0].y).toBeGreaterThan(points[1].y);
  });

  it('place an exponential tail at L-skewness 1/3 and L-kurtosis 1/6', async () => {
    const quantiles = Array.from({ length: 4000 }, (_, at) => -Math.log((at + 0.5) / 4000));
    const text = `test,observed,${quantiles.map((_, at) => `perm_${at + 1}`)}\nquiet,0.1,${quantiles}\nhit,15,${quantiles}\n`;
    const [{ points }] = overviewMoments(await analyzeText(text));
    expect(points).toMatchObject([{ index: 1, x: expect.closeTo(1 / 3, 2), y: expect.closeTo(1 / 6, 2) }]);
  });

  it('read only a sample of the tails again', async () => {
    const [{ points, title }] = overviewMoments(
      await analyzeText(
        genesCsv(
          unremarkable(500).map((value) => value + 4),
          199,
        ),
      ),
    );
    expect(points).toHaveLength(300);
    expect(title).toMatch(/300 of \d+ fitted tails/);
  });

  it('thin a cloud but keep an outlier and a rare kind', () => {
    const random = createRandom(1);
    const [x, y] = [0, 1].map(() => Float64Array.from({ length: 100_000 }, () => random.normal()));
    x[77_777] = 9;
    const kept = thin({ x, y, kindAt: (at) => (at === 88_888 ? 'gained' : 'plain') });
    expect(kept.length).toBeLessThan(5000);
    expect(kept).toEqual(expect.arrayContaining([77_777, 88_888]));
  });
});

describe('scrolling', () => {
  it.each([50, 100_000, 1_000_000, 20_000_000])(
    'reaches the last of %i rows within the height that a browser allows',
    (rows) => {
      expect(scrollHeight(rows)).toBeLessThan(8_000_000);
      expect((scrollHeight(rows) - 480) * rowsPerPixel(rows, 480)).toBeCloseTo(rows - 480 / ROW_HEIGHT, 5);
      expect(topRowShowing(rows - 1, 0, 480)).toBe(lastTopRow(rows, 480));
    },
  );

  it('stays put for a row that is already on screen', () => {
    expect([topRowShowing(12, 10, 480), topRowShowing(3, 10, 480)]).toEqual([10, 3]);
  });
});

describe('messages from the page', () => {
  it.each([
    ['runOnFile', 'workbench.action.quit'],
    ['runOnTests', { command: 'refit', indices: [-1] }],
    ['select', [0.5]],
    ['rows', { view: view(), from: 0, to: 1_000_000 }],
    ['rows', { view: { ...view(), sort: 'constructor' }, from: 0, to: 10 }],
  ])('are refused where %s gets %j', async (name, params) => {
    expect(await dispatch({ id: 1, name, params }, OVERVIEW_REQUESTS, { [name]: () => 'ran' })).toMatchObject({
      kind: 'error',
    });
  });
});
