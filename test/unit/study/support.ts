import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { createRandom } from '../../../src/engine/random';

export type Row = [id: string, observed: number, permuted: number[]];

export function normalRows(observed: number[], permutations = 500, seed = 1): Row[] {
  const random = createRandom(seed);
  return observed.map((value, i) => [
    `t${i + 1}`,
    value,
    Array.from({ length: permutations }, () => Number(random.normal().toFixed(5))),
  ]);
}

export function toCsv(rows: Row[]) {
  const header = ['test', 'observed', ...rows[0][2].map((_, i) => `perm_${i + 1}`)];
  return `${[header, ...rows.map((row) => row.flat())].join('\n')}\n`;
}

/** A folder that lasts for one test. */
export function scratchFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-test-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  const write = (name: string, contents: string | Uint8Array) => {
    fs.writeFileSync(path.join(folder, name), contents);
    return path.join(folder, name);
  };
  return { folder, write };
}

/** A result file, with a study file if one is given. */
export function resultFile(contents: Row[] | string, study?: object) {
  const { write } = scratchFolder();
  if (study) write('results.csv.permlens.json', JSON.stringify({ formatVersion: 1, ...study }));
  return write('results.csv', typeof contents === 'string' ? contents : toCsv(contents));
}

export const readStudy = (file: string) => JSON.parse(fs.readFileSync(`${file}.permlens.json`, 'utf8'));

export const fixedAt = (exceedances: number) => ({ thresholdRule: 'fixed', exceedances });
