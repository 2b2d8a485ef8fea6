import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT, run } from '../../scripts/shell.mjs';

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-install-'));
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }));

// Under `npm test`, the environment would point npm and the shell back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(path$|npm_(package_|lifecycle_|config_(local_)?prefix))/i.test(name),
  ),
);
env.PATH = process.env.PATH.split(path.delimiter)
  .filter((folder) => !folder.startsWith(ROOT))
  .join(path.delimiter);

const runIn = (cwd, program, ...args) => run(program, args, { cwd, env, stdio: 'pipe' });
const newFolder = () => fs.mkdtempSync(path.join(scratch, 'folder-'));

function packedTarball() {
  const folder = newFolder();
  runIn(ROOT, 'npm', 'pack', '--pack-destination', folder);
  return path.join(folder, fs.readdirSync(folder)[0]);
}

/** A repository of the files as they are now, committed or not, without anything built or installed. */
function gitAddress() {
  const folder = newFolder();
  const git = (...args) =>
    runIn(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=', '-c', 'commit.gpgsign=false', ...args);
  git('init');
  git(`--work-tree=${ROOT}`, 'add', '--all');
  git('commit', '--message', 'Snapshot');
  return `git+${pathToFileURL(folder)}`;
}

function installGlobally(source) {
  const prefix = newFolder();
  runIn(prefix, 'npm', 'install', '--global', '--prefix', prefix, '--prefer-offline', source);
  const [bin, lib] = process.platform === 'win32' ? ['', ''] : ['bin', 'lib'];
  return { permlens: path.join(prefix, bin, 'permlens'), project: path.join(prefix, lib) };
}

function installInProject(source) {
  const project = newFolder();
  fs.writeFileSync(path.join(project, 'package.json'), '{}');
  runIn(project, 'npm', 'install', '--prefer-offline', source);
  return { permlens: path.join(project, 'node_modules/.bin/permlens'), project };
}

describe.each([
  ['globally from npm pack', () => installGlobally(packedTarball())],
  ['globally from a git address', () => installGlobally(gitAddress())],
  ['in a project from a git address', () => installInProject(gitAddress())],
])('permlens installed %s', (_route, install) => {
  const data = newFolder();
  let permlens, project;
  const analyze = (...args) => runIn(data, permlens, 'analyze', ...args);

  beforeAll(() => {
    fs.cpSync(path.join(ROOT, 'examples'), data, { recursive: true });
    ({ permlens, project } = install());
  }, 900_000);

  test('refines every p = 0 of a results table to a positive p', () => {
    const rows = fs.readFileSync(path.join(data, 'gene-expression.csv'), 'utf8').split('\n');
    const zeros = rows.filter((row) => row.endsWith(',0')).map((row) => row.split(',')[0]);
    const { tests } = JSON.parse(analyze('gene-expression.csv', '--format', 'json', '--jobs', '2'));
    expect(zeros.length).toBeGreaterThan(2);
    expect(tests.filter(({ p }) => p > 0 && p < 0.005).map(({ id }) => id)).toEqual(expect.arrayContaining(zeros));
  });

  test('is a library for ESM and CommonJS, with types and a bundle for browsers', () => {
    const file = JSON.stringify(path.join(data, 'imaging.npz'));
    const script = `import { createRequire } from 'node:module';
      import { analyze, analyzeFile } from 'permlens';
      const required = createRequire(process.cwd() + '/')('permlens');
      const results = [await analyzeFile(${file}), await required.analyze({ observed: 2.5, permuted: [1, 2, 3] })];
      console.log(JSON.stringify([analyze === required.analyze, ...results.map(({ tests }) => tests)]));`;
    const { tests } = JSON.parse(analyze('imaging.npz', '--format', 'json'));
    const output = runIn(project, process.execPath, '--input-type=module', '-e', script);
    expect(JSON.parse(output)).toMatchObject([true, tests, [{ p: 2 / 4 }]]);
    expect(fs.readdirSync(path.join(project, 'node_modules/permlens/dist'))).toEqual(
      expect.arrayContaining(['library.d.ts', 'library-browser.mjs']),
    );
  });

  test('loads the package that a rare format needs', async () => {
    const { parquetWriteBuffer } = await import('hyparquet-writer');
    const permuted = Array.from({ length: 99 }, (_, index) => ({
      name: `perm_${index + 1}`,
      data: [index + 0.5, -index - 0.5],
    }));
    const columnData = [{ name: 'test', data: ['a', 'b'] }, { name: 'observed', data: [50.25, -80.25] }, ...permuted];
    fs.writeFileSync(path.join(data, 'study.parquet'), Buffer.from(parquetWriteBuffer({ columnData })));
    const { tests } = JSON.parse(analyze('study.parquet', '--format', 'json'));
    expect(tests).toMatchObject([
      { id: 'a', observed: 50.25, permutations: 99 },
      { id: 'b', observed: -80.25, permutations: 99 },
    ]);
  });

  test('finds the script that goes into an HTML report', () => {
    const report = analyze('imaging.npz', '--format', 'html');
    expect(report).toContain('hippocampus');
    expect(report).toContain('<script');
  });
});
