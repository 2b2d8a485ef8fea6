import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { createRandom } from '../../../src/engine/random';
import { exportText } from '../../../src/present/export/export-text';
import type { ExportFormat } from '../../../src/present/export/formats';
import type { Analysis } from '../../../src/study/results/types';
import type { SettingsLayer } from '../../../src/study/settings/options';
import { analyzeFile } from '../analyze-file';

export const PERMUTATIONS = 999;
export const HOSTILE_NAMES = [
  '<img src=x onerror=alert(1)>',
  '[x](command:workbench.action.quit)',
  '</script><h1>x</h1>',
  '=SUM(A1:A9)',
];

const quote = (cell: string | number) =>
  /[",\n\r]/.test(String(cell)) ? `"${String(cell).replaceAll('"', '""')}"` : cell;

/** A row a test: the given cells, then a standard normal null. */
export function studyCsv(header: string[], rows: (string | number)[][], permutations = PERMUTATIONS) {
  const random = createRandom(7);
  const names = Array.from({ length: permutations }, (_, at) => `perm_${at + 1}`);
  const lines = rows.map((row) => [...row.map(quote), ...names.map(() => random.normal().toFixed(4))]);
  return `${[[...header, ...names], ...lines].join('\n')}\n`;
}

/** gene1, gene2, ... with these observed values. */
export const genesCsv = (observed: number[], permutations = PERMUTATIONS) =>
  studyCsv(
    ['test', 'observed'],
    observed.map((value, at) => [`gene${at + 1}`, value]),
    permutations,
  );

/** Observed values that are nowhere near significant. */
export const unremarkable = (count: number) => Array.from({ length: count }, (_, at) => (at % 50) / 100);

export function scratchFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-overview-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function analyzeText(text: string, flags: SettingsLayer = {}, studyFile?: object) {
  const file = path.join(scratchFolder(), 'results.csv');
  fs.writeFileSync(file, text);
  if (studyFile) fs.writeFileSync(`${file}.permlens.json`, JSON.stringify({ formatVersion: 1, ...studyFile }));
  const analysis = await analyzeFile({ path: file, flags });
  onTestFinished(() => analysis.dispose());
  return analysis;
}

export const exported = (analysis: Analysis, format: ExportFormat, distFolder = 'dist') =>
  [...exportText(analysis, format, { distFolder })].join('');

export const REFIT_OF_GENE1 = { refits: { gene1: { settings: { thresholdRule: 'fixed', exceedances: 100 } } } };
export const P_VALUES_ONLY = 'gene,perm_p,n_perm\na,0,1000\nb,0.05,1000\nc,0.731,1000\n';
