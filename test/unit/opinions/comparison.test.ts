import { describe, expect, it } from 'vitest';
import { momentDiagram } from '../../../src/present/overview/moment-diagram';
import { describeAgreement } from '../../../src/present/panel/compare';
import { shownRows } from '../../../src/present/panel/opinion-rows';
import { QUERIES } from '../../../src/worker/queries';
import { dotAxis } from '../../../webview/panel/dot-axis';
import { analyzeFile } from '../analyze-file';
import { normalRows, resultFile, type Row } from '../study/support';
import { gpdSample } from './support';

const { compareMethods, opinionsOn } = QUERIES;
const [[, , normal]] = normalRows([0], 1000, 3);
const ROWS: Row[] = [
  ['far', 20, normal],
  ['near', 3, normal],
  ['dull', 0.2, normal],
  ['tied', 9, normal.map(Math.round)],
];
const [FAR, NEAR, DULL, TIED] = [0, 1, 2, 3];
const analyze = (flags = {}, rows = ROWS) => analyzeFile({ path: resultFile(rows), flags });
const rowsOf = ({ groups }: { groups? }) =>
  Object.fromEntries(groups.flatMap(({ rows }) => rows.map((row) => [row.name, row])));

describe('the opinions on a test', () => {
  it('show each preset as published, and each estimator with the settings in use, as the command line computes them', async () => {
    const rows = rowsOf(opinionsOn(await analyze({ estimator: 'zse', power: 2 }), NEAR));
    for (const preset of ['permapprox', 'knijnenburg', 'knijnenburg-cubed', 'winkler', 'gamma'])
      expect(rows[preset].logP).toBeCloseTo((await analyze({ preset })).result(NEAR).logP, 9);
    expect(rows.nls2.logP).toBeCloseTo((await analyze({ estimator: 'nls2', power: 2 })).result(NEAR).logP, 9);
    expect(Object.keys(rows).filter((name) => rows[name].current)).toEqual(['zse']);
  });

  it('keep zeros to the older methods, and give the same answer open and closed', async () => {
    const analysis = await analyze();
    const opinions = opinionsOn(analysis, FAR);
    const zeros = opinions.groups.filter(({ rows }) => rows.some(({ answer }) => answer === '0'));
    expect(zeros.map(({ name }) => name)).toEqual(['older']);
    expect(rowsOf(opinions).lme).toMatchObject({ current: true, logPUnconstrained: -Infinity });
    expect(compareMethods(analysis, FAR)).toEqual({ answer: opinions.answer });
    expect(opinions.own.logPUpper).toBe((await analyze({ bounds: true })).result(FAR).logPUpper);
  });

  it("obey the design's least p", async () => {
    const rows = Object.values(rowsOf(opinionsOn(await analyze({ groupSizes: '8,8' }), FAR)));
    expect(Math.min(...rows.flatMap(({ logP }) => logP ?? []))).toBeCloseTo(Math.log(2 / 12870), 9);
  });

  it('give a shared reason once, and none of this where counting is enough', async () => {
    const analysis = await analyze();
    const [main, flexible] = opinionsOn(analysis, TIED).groups.map(shownRows);
    expect(main).toMatchObject({ rows: [{ name: 'calibrated' }], reasons: [expect.stringContaining('ties')] });
    expect(flexible).toEqual({ rows: [], reasons: ['The tail is too heavily tied.'] });
    expect(opinionsOn(analysis, DULL).unavailable).toContain('All methods agree');
  });
});

it.each([
  [[1e-6, 1.1e-6], 'Within 2×'],
  [[1e-6 / 5.2, 3e-6], 'Within 6×'],
  [[1e-5], 'Within 10×'],
  [[1.01e-5], 'Only within 20×'],
  [[2e-11], 'No, 5 powers of ten apart'],
  [[], 'No other applies'],
])('the answer for %j around 1e-6 is: %s', (others, answer) => {
  expect(
    describeAgreement(
      others.map((p) => ({ logP: Math.log(p) })),
      Math.log(1e-6),
    ),
  ).toBe(answer);
});

it('the axis holds the main methods, and leaves a wild one or a zero at its edge', () => {
  const group = (name, ...ps) => ({ name, rows: ps.map((p) => ({ logP: Math.log(p) })) });
  const own = { logP: Math.log(3e-7), logPUpper: Math.log(2e-5) };
  const axis = dotAxis({ own, groups: [group('main', 2e-8), group('older', 0, 1e-40, 5e-10)] });
  expect(axis.ticks.map((logP) => Math.round(logP / Math.LN10))).toEqual([-10, -4]);
  expect([0, 1e-40, 1e-7].map((p) => axis.place(Math.log(p)))).toEqual([0, 0, expect.closeTo(0.5, 9)]);
  expect([0, 1e-40, 5e-10].map((p) => axis.isBeyond(Math.log(p)))).toEqual([true, true, false]);
});

it.each([
  ['are alike', [0.2, 0.2, 0.2, 0.2]],
  ['differ', [-0.2, -0.2, 0.5, 0.5]],
])('the overview says that the tails %s', async (words, shapes) => {
  const rows = shapes.map((shape, at): Row => {
    const values = gpdSample(at + 1, 1000, shape).map((value) => value * 10 ** at);
    return [`t${at}`, 1.5 * values[999], [...values]];
  });
  expect(momentDiagram(await analyze({ alternative: 'greater' }, rows))[0].caption).toContain(`The tails ${words}`);
});
