import path from 'node:path';
import { expect, it } from 'vitest';
import { fileLabels } from '../../../src/editor/files-view/file-labels';
import { describeResult, needsDecision } from '../../../src/editor/files-view/file-status';
import { summarize } from '../../../src/present/summary/summary';
import { analyzeText, genesCsv, P_VALUES_ONLY } from '../overview/study';

it.each([
  [
    ['a/x.csv', 'b/y.csv'],
    ['x.csv', 'y.csv'],
  ],
  [
    ['runs/1/x.csv', 'runs/2/x.csv'],
    ['1/x.csv', '2/x.csv'],
  ],
  [
    ['1/out/tables/x.csv', '2/out/tables/x.csv'],
    ['1/…/x.csv', '2/…/x.csv'],
  ],
  [
    ['x.csv', 'old/x.csv'],
    ['x.csv', 'old/x.csv'],
  ],
  [
    ['out/x.csv', 'old/out/x.csv'],
    ['out/x.csv', 'old/out/x.csv'],
  ],
  [
    ['a/1/x.csv', 'a/2/x.csv', 'b/1/x.csv'],
    ['a/1/x.csv', 'a/2/x.csv', 'b/1/x.csv'],
  ],
])('labels %j as %j', (files, expected) => {
  const paths = files.map((file) => path.resolve('/study', file));
  expect(paths.map((file) => fileLabels(paths).get(file))).toEqual(expected);
});

const statusOf = async (...given: Parameters<typeof analyzeText>) => {
  const summary = summarize(await analyzeText(...given));
  return [describeResult(summary), needsDecision({ kind: 'ready', summary, progress: 1 })];
};

it('asks for a decision until it is made, but not for zeros or extrapolations', async () => {
  const study = genesCsv([30, 0.1, 0.2]);
  expect(await statusOf(study)).toEqual(['1 of 3 significant', 'the group sizes']);
  expect(await statusOf(study, { groupSizes: '20,20' })).toEqual(['1 of 3 significant', undefined]);
  expect(await statusOf(P_VALUES_ONLY)).toEqual(['1 of 3 reported as 0', undefined]);
});

it('counts a file that cannot be read, but not one that is being written', () => {
  const failed = (kind: 'input' | 'incomplete') => needsDecision({ kind: 'failed', failure: { kind, message: '' } });
  expect([failed('input'), failed('incomplete')]).toEqual(['cannot be read', undefined]);
});
