import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { studyFindings } from '../../../src/present/findings/table';
import { StudyAnalyzer } from '../../../src/study/family/study-analyzer';
import { resultsOf } from '../../../src/study/results/types';
import { normalRows, scratchFolder } from '../study/support';

export const ROWS = normalRows([4.61234, -3.91234, 3.11234, 0.21234, -0.71234, 1.11234, 0.41234, -1.61234], 600);
const lines = (rows) => `${rows.join('\n')}\n`;

export const observedCsv = (rows = ROWS) =>
  lines([['test', 'observed'], ...rows.map(([id, observed]) => [id, observed])]);

/** A column a test, with the permutations `from` ≤ b < `to`. */
export const nullCsv = (rows = ROWS, from = 0, to = Infinity) =>
  lines([rows.map(([id]) => id), ...rows[0][2].slice(from, to).map((_, at) => rows.map((row) => row[2][from + at]))]);

export const vectorCsv = (values) => lines(values);

/** A folder with these files. Gives the path of a name in it. */
export function folderWith(files) {
  const { folder } = scratchFolder();
  const at = (name) => path.join(folder, name);
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(
      at(name),
      typeof contents === 'string' || contents instanceof Uint8Array ? contents : JSON.stringify(contents),
    );
  }
  return at;
}

export const nulls = (first, ...more) => ({ role: 'null', path: first, more });

export async function study(request, known = []) {
  const analyzer = new StudyAnalyzer();
  onTestFinished(() => analyzer.dispose());
  const analysis = await analyzer.analyze({ ...request, flags: { sampleSize: 30, ...request.flags } }, {}, known);
  const tests = [...resultsOf(analysis)];
  return {
    analyzer,
    analysis,
    tests,
    numbers: tests.map(({ id, permutations, logP, logPAdjusted }) => [id, permutations, logP, logPAdjusted]),
    warnings: studyFindings(analysis.study).map(({ code, message }) => `${code}: ${message}`),
  };
}
