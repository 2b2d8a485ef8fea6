import path from 'node:path';
import { expect } from 'vitest';
import { allFindings } from '../../../src/present/findings/table';
import { summarize } from '../../../src/present/summary/summary';
import { resultsOf } from '../../../src/study/results/types';
import { analyzeFile } from '../analyze-file';
import { scratchFolder } from '../study/support';

export const fixture = (name) => path.join(import.meta.dirname, '../../fixtures/cases', name);

/** Warnings about a fit, which files that were read right get too. */
const ROUTINE = ['assumed-sample-size', 'unconstrained-zero', 'not-refined', 'contradicts-counts', 'zero-p'];

export async function analyze(file, flags = {}, nullFile = undefined) {
  const results = await analyzeFile({ path: file, flags, companion: nullFile && { role: 'null', path: nullFile } });
  const [tests, findings] = [[...resultsOf(results)], [...allFindings(results)]];
  return {
    results,
    tests,
    findings,
    notes: summarize(results).notes.join(' '),
    settings: results.study.settings,
    empirical: tests.map(({ logPEmpirical }) => Math.exp(logPEmpirical)),
    doubts: findings.filter(({ code, severity }) => severity === 'warning' && !ROUTINE.includes(code)),
    count: (code) => findings.filter((finding) => finding.code === code).length,
  };
}

/** Analyses the first of some files, with the one named `null.*` attached. */
export function analyzeTexts(texts, flags = {}) {
  const { write } = scratchFolder();
  const files = Object.entries(texts).map(([name, text]) =>
    write(name, typeof text === 'string' ? text : JSON.stringify(text)),
  );
  return analyze(
    files[0],
    flags,
    files.slice(1).find((file) => path.basename(file).startsWith('null.')),
  );
}

export const csv = (rows) => `${rows.join('\n')}\n`;

/** (k + 1)/(B + 1), counted here without the engine. */
export const countedP = (observed, permuted, extremity = (value) => value) =>
  (1 + permuted.filter((value) => extremity(value) >= extremity(observed)).length) / (1 + permuted.length);

export const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
