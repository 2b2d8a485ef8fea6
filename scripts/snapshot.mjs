// Writes what the command line makes of every fixture and example, in every format, so that two builds can be diffed.
// node scripts/snapshot.mjs OUT_FOLDER [--cli dist/cli.js] [MORE_FOLDERS...]
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';

const FORMATS = ['json', 'table', 'csv', 'tsv', 'html', 'fragile'];
const NO_INPUT = /\.(md|py|R|m|log)$|\.permlens\.json$/;
const EXAMPLE = 'examples/gene-expression.csv';
const RAW_DATA = ['--data', 'examples/gene-expression.data.csv', '--labels', 'examples/gene-expression.samples.csv'];

/** Settings that no fixture's study file has. */
const VARIANTS = [
  ...['calibrated', 'pooled', 'gamma', 'empirical'].map((method) => ['--method', method]),
  RAW_DATA,
  ['--group-sizes', '8,8'],
  ['--preset', 'knijnenburg', '--final-gof', 'ad'],
  ['--adjust', 'adaptive-bh', '--family-size', '5000', '--estimator', 'zse', '--alternative', 'greater'],
];

const { values, positionals } = parseArgs({
  options: { cli: { type: 'string', default: 'dist/cli.js' } },
  allowPositionals: true,
});
const [out, ...more] = positionals;
if (!out) throw new Error('Name the folder to write to.');

const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .map((name) => path.join(folder, name))
    .filter((file) => fs.statSync(file).isFile() && !NO_INPUT.test(file));

/** The report's script and style sheet change with every build, and say nothing of the results. */
const withoutAssets = (text) => text.replace(/<(script|style)>[^]*?<\/\1>|'sha256-[^']*'/g, '');

/** Resolves to whether the command succeeded. */
function record(args) {
  const target = path.join(out, `${args.join(' ').replace(/[^\w.,-]+/g, '_')}.txt`);
  return new Promise((resolve) =>
    execFile(process.execPath, [values.cli, ...args], { maxBuffer: 2 ** 30 }, (error, stdout, stderr) => {
      fs.writeFileSync(target, withoutAssets(stdout) + stderr);
      resolve(!error);
    }),
  );
}

async function recordAll(input) {
  for (const format of FORMATS) {
    if (!(await record(['analyze', ...input, '--format', format])) && format === FORMATS[0]) return;
  }
  for (const format of ['json', 'table']) await record(['analyze', ...input, '--bounds', '--format', format]);
}

fs.mkdirSync(out, { recursive: true });
const inputs = [
  ...['examples', 'test/fixtures', ...more].flatMap(filesIn).map((file) => [file]),
  ...VARIANTS.map((flags) => [EXAMPLE, ...flags]),
];
await Promise.all(
  Array.from({ length: os.availableParallelism() }, async () => {
    for (let input = inputs.pop(); input; input = inputs.pop()) await recordAll(input);
  }),
);
