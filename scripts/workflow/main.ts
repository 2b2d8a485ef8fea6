// Runs workflow/Snakefile with Snakemake, and compares its result with one run's.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createRandom } from '../../src/engine/random';

const [SAMPLES, FEATURES, SHIFTED] = [40, 300, 10];
const FLAGS = ['--bounds', '--sample-size', String(SAMPLES / 2)];
const cli = path.resolve('dist/cli.js');
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-workflow-'));

function dataText(): string {
  const random = createRandom(1);
  const header = ['group', ...Array.from({ length: FEATURES }, (_, at) => `gene${at + 1}`)];
  const rows = Array.from({ length: SAMPLES }, (_, sample) => [
    sample % 2,
    ...Array.from({ length: FEATURES }, (_, at) => random.normal() + (at < SHIFTED ? 2 * (sample % 2) : 0)),
  ]);
  return `${[header, ...rows].join('\n')}\n`;
}

try {
  fs.writeFileSync(path.join(folder, 'data.csv'), dataText());
  const config = ['--config', `permlens=${cli}`, `flags=${FLAGS.join(' ')}`];
  execFileSync(
    'snakemake',
    ['--snakefile', path.resolve('workflow/Snakefile'), '--cores', '2', '--quiet', ...process.argv.slice(2), ...config],
    { cwd: folder, stdio: 'inherit' },
  );
  const single = execFileSync(cli, ['analyze', 'observed.csv', '--null', 'batches', ...FLAGS, '--format', 'csv'], {
    cwd: folder,
    encoding: 'utf8',
  });
  assert.equal(fs.readFileSync(path.join(folder, 'refined.csv'), 'utf8'), single);
  assert.equal(single.trim().split('\n').length, FEATURES + 1);
  console.log(`The workflow's ${FEATURES} results equal one run's, byte for byte.`);
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
