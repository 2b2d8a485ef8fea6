import { describe, expect, it } from 'vitest';
import { IncompleteError } from '../../../src/formats/errors';
import { edb, GENE_SETS, gseaReport } from './runs';
import { open, textAt } from './support';

const REPORT = gseaReport([
  ['DOWN', -0.40003, 0.33333334],
  ['UP & AWAY', 0.7099712, '0.0'],
]);

describe('results.edb', () => {
  it('keeps only the permutations with the sign of the score', async () => {
    const { tests } = await open({ 'results.edb': edb() });
    expect(tests).toMatchObject([
      {
        id: 'Up & away',
        observed: 0.71,
        permuted: [0.21, 0.33, 0.15],
        alternative: 'greater',
        reported: { value: 0, column: 'NP' },
      },
      { id: 'Down', observed: -0.4, permuted: [-0.45, -0.1, -0.3], alternative: 'less' },
    ]);
  });

  it.each([
    ['as written', (text) => text],
    ['on one line', (text) => text.replaceAll('\n', '')],
    ['with an attribute a line', (text) => text.replaceAll('" ', '"\r\n')],
  ])('marks the NP attribute %s', async (_, reshape) => {
    const text = reshape(edb([{ ...GENE_SETS[0], name: 'Größe > 5' }, GENE_SETS[1]]));
    const { tests } = await open({ 'results.edb': text });
    expect(tests.map(({ reported }) => textAt(text, reported.span))).toEqual(['0.0000', '0.3333']);
  });

  it('gives the same tests in UTF-16', async () => {
    expect((await open({ 'results.edb': Buffer.from(`\uFEFF${edb()}`, 'utf16le') })).tests).toEqual(
      (await open({ 'results.edb': edb() })).tests,
    );
  });

  it('confines a bad score to its gene set', async () => {
    const { tests } = await open({ 'results.edb': edb().replace('0.3300', 'oops') });
    expect(tests.map(({ problem }) => problem?.message)).toEqual([
      'results.edb, line 4, RND_ES: “oops” is not a number.',
      undefined,
    ]);
  });

  it('waits for a file that is still being written', async () => {
    await expect(open({ 'results.edb': edb().slice(0, -30) })).rejects.toThrow(IncompleteError);
  });
});

describe('a GSEA report', () => {
  it('takes its null from the edb beside it, by name', async () => {
    const { tests, info } = await open({ 'report.tsv': REPORT, 'edb/results.edb': edb() });
    expect(info.hasNull).toBe(true);
    expect(tests).toMatchObject([
      { id: 'DOWN', permuted: [-0.45, -0.1, -0.3] },
      { id: 'UP & AWAY', observed: 0.71, permuted: [0.21, 0.33, 0.15] },
    ]);
    expect(textAt(REPORT, tests[1].reported.span)).toBe('0.0');
  });

  it('takes it from an attached edb', async () => {
    const { tests } = await open(
      { 'report.tsv': REPORT, 'other.edb': edb() },
      { companion: { role: 'null', name: 'other.edb' } },
    );
    expect(tests[0].permuted).toEqual([-0.45, -0.1, -0.3]);
  });

  it('watches for an edb that is not there yet', async () => {
    expect((await open({ 'report.tsv': REPORT })).watched).toContain('edb/results.edb');
  });

  it('does not trust the edb of another run', async () => {
    const files = { 'report.tsv': REPORT, 'edb/results.edb': edb([GENE_SETS[0], { ...GENE_SETS[1], es: -0.41 }]) };
    const { info } = await open(files);
    expect(info.hasNull).toBe(false);
    expect(info.warnings[0]).toContain('gives DOWN an ES of -0.41');
    await expect(open(files, { companion: { role: 'null', name: 'edb/results.edb' } })).rejects.toThrow(
      'from another run',
    );
  });
});
