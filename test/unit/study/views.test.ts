// Every view of a test, and every count of a study, must tell the same.
import { describe, expect, it } from 'vitest';
import { methodsText } from '../../../src/present/export/methods';
import { opinionsTable } from '../../../src/present/export/opinions';
import { rowOf } from '../../../src/present/overview/row-pages';
import { studyHead } from '../../../src/present/overview/study-head';
import { gatherOpinions } from '../../../src/present/panel/opinions';
import { headlineOf } from '../../../src/present/summary/headline';
import { summarize } from '../../../src/present/summary/summary';
import type { Analysis } from '../../../src/study/results/types';
import { QUERIES } from '../../../src/worker/queries';
import { analyzeFile } from '../analyze-file';
import { normalData, twoGroups, welch, writeStudy } from '../computed/support';
import { exported } from '../overview/study';
import { fixedAt, normalRows, resultFile, scratchFolder, toCsv } from './support';

/** Without its script and styles, which need a build. */
function reportOf(analysis: Analysis) {
  const { folder, write } = scratchFolder();
  for (const name of ['report.js', 'report.css']) write(name, '');
  return exported(analysis, 'html', folder);
}

/** What each view shows of t1. */
function viewsOf(analysis: Analysis) {
  const { label, brief } = QUERIES.test(analysis, 0);
  const reportRows = reportOf(analysis).match(/<tr\b[^]*?<\/tr>/g);
  return {
    lens: label,
    brief,
    hover: QUERIES.verdictOn(analysis, 0),
    panel: QUERIES.testDetail(analysis, 0).verdict,
    row: rowOf(analysis, 0),
    report: reportRows.find((row) => row.includes('>t1</td>')),
    terminal: exported(analysis, 'table').match(/^t1 .*/m)[0],
    opinions: opinionsTable(analysis, 0, gatherOpinions(analysis, 0))[0],
  };
}

const saysProvisional = ({ lens, brief, hover, panel, row, report, terminal, opinions }) =>
  [lens, brief, hover.report, panel.report, row.how, report, terminal, opinions].map((text) =>
    text.includes('provisional'),
  );

describe.each([true, false])('far beyond the permutations, with bounds %s', (bounds) => {
  const analyze = (flags = {}) =>
    analyzeFile({ path: resultFile(normalRows([9, 3.4, 0.2], 1000)), flags: { bounds, ...flags } });

  it('the headline is the bound, rounded upwards, which the export gives only where it was asked for', async () => {
    const analysis = await analyze();
    const [{ p, pUpper }] = JSON.parse(exported(await analyze({ bounds: true }), 'json')).tests;
    const headline = headlineOf(analysis.result(0), summarize(analysis));
    expect(headline).toMatchObject({ isBound: true, provisional: 'group sizes not set' });
    expect(Number(headline.p.replace('p ≤ ', '')) / pUpper).toSatisfy((ratio) => ratio >= 1 && ratio < 2);
    expect(Number(headline.estimate) / p).toSatisfy((ratio) => ratio > 0.6 && ratio < 1.4);
    expect(pUpper / p).toBeGreaterThan(10);
    expect(JSON.parse(exported(analysis, 'json')).tests[0].pUpper).toBe(bounds ? pUpper : null);
  });

  it('every view leads with the headline', async () => {
    const analysis = await analyze();
    const { p, adjusted, estimate, sentence } = headlineOf(analysis.result(0), summarize(analysis));
    const bound = p.replace('p ≤ ', '');
    const { lens, brief, hover, panel, row, report, terminal, opinions } = viewsOf(analysis);
    expect(lens).toBe(`p ≤ ${bound} · provisional · BH ${adjusted} · tail fit · estimate ${estimate}`);
    expect(brief).toBe(`p ≤ ${bound} (provisional)`);
    for (const verdict of [hover, panel]) expect(verdict).toMatchObject({ p, report: sentence, isProvisional: true });
    expect(sentence.split(' (')[0]).toBe(p);
    expect(row[row.lead]).toBe(bound);
    expect(studyHead(analysis).columns.map(({ key }) => key)).toContain(row.lead);
    expect([...report.matchAll(/to-report">([^<]*)</g)].map(([, cell]) => cell)).toEqual([bound]);
    expect(terminal.split(/ {2,}/).slice(3, 5)).toEqual([`≤ ${bound}`, adjusted]);
    expect(opinions.split(' (')[0]).toBe(`t1: ${p}`);
    // The smallest of three p-values is tripled, and each figure was rounded to one digit.
    expect(Number(adjusted.replace('≤ ', '')) / Number(bound)).toSatisfy((ratio) => ratio >= 1.5 && ratio <= 6);
  });

  it('every view says provisional, until the group sizes are set', async () => {
    expect(saysProvisional(viewsOf(await analyze()))).toEqual(Array(8).fill(true));
    expect(saysProvisional(viewsOf(await analyze({ groupSizes: '30,30' })))).toEqual(Array(8).fill(false));
  });
});

it('a file whose own p-values fit other settings makes its tests provisional in every view', async () => {
  const rows = normalRows([2.6, -2.2, 1.1, -0.7, 0.3, -1.5, 0.1, 1.9], 999);
  const greater = rows.map(([, observed, permuted]) => (1 + permuted.filter((x) => x >= observed).length) / 1000);
  const text = toCsv(rows)
    .replace('observed', 'p_value,observed')
    .replace(/^t(\d+),/gm, (cell, n) => `${cell}${greater[n - 1]},`);
  const analyze = (flags) => analyzeFile({ path: resultFile(text), flags: { sampleSize: 30, ...flags } });
  const mismatched = await analyze({ alternative: 'two-sided' });
  const mismatches = QUERIES.problems(mismatched).filter(({ code }) => code === 'p-mismatch');
  expect(mismatches[0].message).toContain('those of one-sided tests (greater)');
  const views = viewsOf(mismatched);
  expect(views.hover.report).toContain('provisional: differs from the file’s own p-values');
  expect(saysProvisional(views)).toEqual(Array(8).fill(true));
  expect(saysProvisional(viewsOf(await analyze({})))).toEqual(Array(8).fill(false));
});

describe('the badges count what the methods text counts', () => {
  const effects = [12, 3, 2.5, ...new Array(37).fill(0.8)];
  const refits = { g2: { settings: { alternative: 'greater' } }, g3: { settings: fixedAt(40) } };
  const numberIn = (text: string, pattern: RegExp) => Number(pattern.exec(text)?.[1] ?? 0);

  it.each([
    ['gpd', {}, undefined, ['refined']],
    ['calibrated', { method: 'calibrated' }, undefined, ['refined', 'counted']],
    ['computed', { method: 'computed' }, undefined, ['computed', 'counted']],
    ['gpd with re-fits', {}, { refits }, ['refined', 're-fitted']],
    ['calibrated with re-fits', { method: 'calibrated' }, { refits }, ['refined', 'counted', 're-fitted']],
    ['gpd with one test computed', {}, { tests: ['g1'] }, ['computed', 'refined']],
  ])('under %s', async (_, settings, saved: { refits?: object; tests?: string[] }, kinds) => {
    // A small design is quick to compute. In a large one no permutation repeats, which would move a calibrated count.
    const labels = kinds.includes('computed') ? twoGroups(8, 8) : twoGroups(20, 20);
    const { path, write } = writeStudy({
      labels,
      rows: normalData(labels, effects),
      statistic: welch,
      permutations: 1000,
    });
    const rawData = { data: 'data.csv', labels: 'samples.csv', tests: saved?.tests };
    write('results.csv.permlens.json', JSON.stringify({ formatVersion: 2, settings, rawData, refits: saved?.refits }));
    const analysis = await analyzeFile({ path });
    const [{ statuses }, methods] = [studyHead(analysis), methodsText(analysis)];
    const badge = (kind: string) => numberIn(statuses.join(), new RegExp(`(\\d+) ${kind}`));
    const { tests } = JSON.parse(exported(analysis, 'json'));
    const changed = tests.filter(({ refitted, p, pEmpirical }) => !refitted && p !== pEmpirical);
    const computed = changed.filter(({ method }) => method === 'computed').length;

    expect(['computed', 'refined', 'counted', 're-fitted'].filter(badge)).toEqual(kinds);
    expect([badge('refined'), badge('computed')]).toEqual([changed.length - computed, computed]);
    expect(numberIn(methods, /In this way (\d+) p-values? \w+ refined/)).toBe(badge('refined'));
    expect(numberIn(methods, /For (\d+) tests? that fewer than/)).toBe(badge('computed'));
    expect(numberIn(methods, /(\d+) tests? \w+ instead fitted/)).toBe(badge('re-fitted'));
    expect(statuses.reduce((total, status) => total + parseInt(status), 0)).toBe(effects.length);
    expect([...reportOf(analysis).matchAll(/class="badge">([^<]*)/g)].map(([, text]) => text)).toEqual(statuses);
  });
});
