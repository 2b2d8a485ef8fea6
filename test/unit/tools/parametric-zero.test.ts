import { describe, expect, it } from 'vitest';
import { lines, open } from './support';

const anova = (...p) => [
  'term,df,sumsq,meansq,statistic,p.value',
  ...p.map((value, at) => `x${at},5,9,2,9.1,${value}`),
];
const deseq = (...p) => [
  'gene,baseMean,log2FoldChange,lfcSE,stat,pvalue,padj',
  ...p.map((value, at) => `g${at},90,1,0.2,5,${value},${value}`),
];

describe('a formula’s p that is printed as 0', () => {
  it.each([
    ['alone', anova(0), 'unexplained-zero', undefined],
    ['beside a 1', anova(0, 1), 'unexplained-zero', undefined],
    ['alone in a known tool’s table', deseq('0.0', '0.0'), 'unexplained-zero', undefined],
    ['with four decimals', anova('0.0000'), 'rounded-zero', 5e-5],
    ['beside three decimals', anova(0, 0.032), 'rounded-zero', 5e-4],
    ['beside three decimals in a known tool’s table', deseq(0, 0.032), 'rounded-zero', 5e-4],
    ['beside all the digits of a double', anova(0, 0.00193520642643671), 'underflow', Number.EPSILON],
  ])('is bounded by the digits that the column shows: %s', async (_, rows, kind, bound) => {
    const { tests, info } = await open({ 'a.csv': lines(rows) });
    expect(tests[0].reported.kind).toBe(kind);
    expect(tests[0].reported.bound?.toPrecision(3)).toBe(bound?.toPrecision(3));
    expect(info.advice.includes('unrounded')).toBe(kind !== 'underflow');
  });
});
