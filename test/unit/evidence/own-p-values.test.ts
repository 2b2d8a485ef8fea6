// Expected p-values are counted here, without the engine.
import { describe, expect, it } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { methodsText } from '../../../src/present/export/methods';
import { verdictOn } from '../../../src/present/panel/verdict';
import { groupedFindings } from '../../../src/present/text/problems';
import { Analyzer } from '../../../src/study/run/analyzer';
import { normalRows, type Row, scratchFolder } from '../study/support';
import { analyzeTexts, countedP, near } from './support';

type POf = (observed: number, permuted: number[]) => number;

const study = (rows: Row[], pOf: POf) => ({
  tests: rows.map(([id, observed, permuted]) => ({ id, observed, p_value: pOf(observed, permuted), permuted })),
});
const read = (tests: object, flags = {}) => analyzeTexts({ 'a.json': tests }, { sampleSize: 14, ...flags });
const named = ({ doubts }: Awaited<ReturnType<typeof read>>) => doubts.map(({ code, test }) => [code, test]);
const lower: POf = (t, x) => countedP(t, x, (value) => -value);
const doubled: POf = (t, x) => Math.min(1, 2 * Math.min(countedP(t, x), lower(t, x)));

/** U of 14 against 17, whose centre is 119. */
function rankSums(observed: number[], seed: number): Row[] {
  const random = createRandom(seed);
  const draw = (count: number) => Array.from({ length: count }, () => random.normal());
  const u = (a: number[], b: number[]) => a.reduce((sum, x) => sum + b.filter((y) => y < x).length, 0);
  return observed.map((t, at) => [`t${at + 1}`, t, Array.from({ length: 499 }, () => u(draw(14), draw(17)))]);
}
const aboutCentre: POf = (t, x) => countedP(t, x, (value) => Math.abs(value - 119));

describe('rival conventions', () => {
  it.each([1, 2, 3])('yield to the one that reproduces the p-values best (seed %i)', async (seed) => {
    const rows = rankSums([20, 215, 100, 150, 131, 75], seed);
    const folded = await read(study(rows, aboutCentre));
    expect([folded.settings.center, folded.settings.twoSided, folded.doubts]).toEqual([119, 'absolute', []]);
    expect(folded.empirical).toEqual(near(rows.map(([, t, x]) => aboutCentre(t, x))));
    const twice = await read(study(rows, doubled));
    expect([twice.settings.twoSided, twice.doubts]).toEqual(['doubled', []]);
  });

  it('leave provisional just the p-values that they move, until any of the fixes is taken', async () => {
    const rows = normalRows([-4.61234, 5.20981, -3.90432, 4.10112, -5.31247, 3.80983, -4.40771, 6.00412], 999);
    const hits = study(
      rows.map(([id, t, x]) => [id, t + 8, x.map((value) => value + 8)]),
      () => 0,
    );
    const found = await read(hits);
    const [{ fixes }] = groupedFindings(found.results).filter(({ code }) => code === 'unclear-convention');
    const fixed = await Promise.all(fixes.map(({ argument }) => read(hits, argument)));
    expect(fixed.flatMap(({ doubts }) => doubts.filter(({ code }) => /convention|mismatch/.test(code)))).toEqual([]);
    const moved = found.tests.map(({ logP }, at) =>
      fixed.some(({ tests }) => Math.abs(tests[at].logP - logP) > Math.LN2),
    );
    expect(moved).toContain(true);
    expect(found.tests.map(({ index }) => verdictOn(found.results, index).isProvisional)).toEqual(moved);
  });
});

describe('p-values that confirm nothing', () => {
  it.each([
    ['at the floor', [4.61234, 5.10432, 4.90771], 1 / 501],
    ['0', [4.61234, -5.10432, 4.90771], 0],
    ['1', [0, 0, 0], 1],
  ])('are not said to be reproduced when all are %s', async (_, observed, p) => {
    const { notes, doubts } = await read(study(normalRows(observed), () => p));
    expect([notes, doubts]).toEqual([expect.stringContaining('confirms nothing'), []]);
    expect(notes).not.toContain('reproduced');
  });
});

const FIVE = normalRows([4.61234, -2.20981, 1.10432, -0.70112, 0.31247], 999);

describe('an edited observed value', () => {
  it.each([0.91234, 3.91234, -1.51234])('to %f leaves the direction, and gets its own warning', async (value) => {
    const edited = study(FIVE, countedP);
    edited.tests[2].observed = value;
    const found = await read(edited);
    expect([found.settings.alternative, named(found)]).toEqual(['greater', [['p-mismatch', 't3']]]);
  });
});

describe('keeping a choice', () => {
  const choice = { alternative: 'less' };

  it('is offered, and turns the mismatch into a note and a sentence of the methods', async () => {
    const before = await read(study(FIVE, countedP), choice);
    const { action } = verdictOn(before.results, 2).next ?? {};
    expect(groupedFindings(before.results)[0].fixes).toContain(action);
    expect(before.doubts[0].message).toContain('--keep-alternative');
    const after = await read(study(FIVE, countedP), { ...choice, ...(action?.argument as object) });
    expect([after.doubts, after.count('p-mismatch')]).toEqual([[], before.count('p-mismatch')]);
    expect(verdictOn(after.results, 0).isProvisional).toBe(false);
    expect(methodsText(after.results)).toContain('original analysis, which used one-sided tests (greater)');
  });

  it('hides neither a test nor a file that no convention explains', async () => {
    const kept = { ...choice, keepAlternative: true };
    const edited = study(FIVE, countedP);
    edited.tests[2].observed = -1.51234;
    expect(named(await read(edited, kept))).toEqual([['p-mismatch', 't3']]);
    const unexplained = await read(
      study(FIVE, () => 0.4321),
      kept,
    );
    expect(unexplained.doubts[0].message).toContain('No alternative or centre');
    expect(methodsText(unexplained.results)).not.toContain('original analysis');
  });
});

describe('a tie that rounding leaves unclear', () => {
  const others = normalRows([2.20981, 1.10432, -0.70112, 0.31247, 1.50983], 999);
  const withTop = (exact: number, top: number[], pOf: POf = countedP) => {
    const permuted = [...top, ...others[0][2].slice(top.length).map((value) => Math.min(value, 5.8 - value))];
    const { tests } = study([['near', exact, permuted], ...others], pOf);
    return { tests: tests.map((test) => ({ ...test, observed: Number(test.observed.toFixed(2)) })) };
  };
  const TOP = [3.43612, 3.43781];

  it.each([
    [3.4355, 2],
    [3.437, 1],
    [3.4412, 0],
  ])('is settled by the file’s p, where the value was %f', async (exact, count) => {
    for (const pOf of [countedP, (t, x) => x.filter((value) => value >= t).length / x.length] as POf[]) {
      const { tests, doubts } = await read(withTop(exact, TOP, pOf));
      expect([tests[0].exceeding, doubts]).toEqual([count, []]);
    }
  });

  it('stays unclear where the p-values are of other permutations', async () => {
    const found = await read(withTop(3.4412, TOP, (t, x) => countedP(t, x) + (t < 3 ? 0.012 : 0)));
    expect([found.tests[0].exceeding, named(found)]).toEqual([2, [['unclear-ties', 'near']]]);
  });

  it('stays unclear where the tool may have passed over true ties', async () => {
    const strictly: POf = (t, x) => (1 + x.filter((value) => value > t).length) / (1 + x.length);
    const found = await read(withTop(3.43612, [3.43612, ...TOP], strictly));
    expect([found.tests[0].exceeding, named(found)]).toEqual([3, [['unclear-ties', 'near']]]);
  });

  it('is counted again when only the file’s p changes', async () => {
    const { write } = scratchFolder();
    const analyzer = new Analyzer({});
    const counts = [];
    for (const [exact, padding] of [
      [3.4355, ''],
      [3.4412, ' '],
    ] as const) {
      const path = write('a.json', JSON.stringify(withTop(exact, TOP)) + padding);
      counts.push((await analyzer.analyze({ path })).result(0).exceeding);
    }
    analyzer.dispose();
    expect(counts).toEqual([2, 0]);
  });
});
