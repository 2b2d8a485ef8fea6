// Runs test/api/*.test.ts inside VS Code, on the built dist/ and a copy of examples/: npm run test:api [-- --desktop PART_OF_FILE_NAME | FILE]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { launchBrowser } from '../../scripts/host/browser.mjs';
import { findDesktopVsCode } from '../../scripts/host/desktop.mjs';
import { startServer } from '../../scripts/host/server.mjs';
import { ROOT, runScript, SetupError } from '../../scripts/shell.mjs';

const SUITE = path.join(ROOT, 'test/api');
const LIMIT_MINUTES = 15;

async function bundleSuite(outdir, filter = '') {
  const matching = fs.readdirSync(SUITE).filter((name) => name.endsWith('.test.ts') && name.includes(filter));
  const names = /[\\/]/.test(filter) ? [path.resolve(filter)] : matching;
  if (names.length === 0) throw new SetupError(`No file matches test/api/*${filter}*.test.ts.`);
  const entryPoints = ['mocha-entry.mjs', ...names].map((name) => path.resolve(SUITE, name));
  await build({
    entryPoints,
    outdir,
    entryNames: '[name]',
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: ['vscode', 'mocha'],
  });
  const [entry, ...files] = entryPoints.map((source) => path.join(outdir, `${path.parse(source).name}.js`));
  return { entry, files };
}

async function runOnDesktop(executable, { scratch, workspace, entry, env }) {
  console.log(`Running the API suite in ${executable}.`);
  // Set in VS Code's own terminals, where it would start the application as plain Node.
  delete process.env.ELECTRON_RUN_AS_NODE;
  await runTests({
    vscodeExecutablePath: executable,
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: entry,
    extensionTestsEnv: env,
    launchArgs: [
      workspace,
      `--user-data-dir=${path.join(scratch, 'data')}`,
      `--extensions-dir=${path.join(scratch, 'extensions')}`,
    ],
  });
}

async function runOnHost(reason, { workspace, entry, env }) {
  console.log(`${reason} Running the API suite in .vscode-host/.`);
  // In a browser, VS Code saves edits after a second, which would race the tests of unsaved edits.
  const server = await startServer({ env, settings: { 'files.autoSave': 'off' } });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    // The workbench calls these two hooks, where they exist, with the suite's console output and exit code.
    await page.exposeFunction('codeAutomationLog', (_level, args) => console.log(...args));
    const exitCode = await new Promise((resolve, reject) => {
      setTimeout(resolve, LIMIT_MINUTES * 60_000, `none after ${LIMIT_MINUTES} minutes`).unref();
      const address = server.url(workspace, {
        extensionDevelopmentPath: path.resolve(ROOT),
        extensionTestsPath: entry,
      });
      page
        .exposeFunction('codeAutomationExit', resolve)
        .then(() => page.goto(address, { timeout: 0 }))
        .catch(reject);
    });
    if (exitCode !== 0)
      throw new SetupError(`The API suite broke off (exit code: ${exitCode}). The server's log:\n${server.log()}`);
  } finally {
    await browser.close();
    server.stop();
  }
}

await runScript(async () => {
  if (!fs.existsSync(path.join(ROOT, 'dist/extension.js')))
    throw new SetupError('dist/extension.js is missing. Run `npm run build`.');
  const { values, positionals } = parseArgs({ options: { desktop: { type: 'boolean' } }, allowPositionals: true });
  const { executable, reason } = await findDesktopVsCode(downloadAndUnzipVSCode);
  if (values.desktop && !executable) throw new SetupError(reason);
  // Bundles stay inside the extension's folder, so that they find mocha and get the extension's own `vscode` object.
  fs.mkdirSync(path.join(ROOT, '.cache'), { recursive: true });
  const bundles = fs.mkdtempSync(path.join(ROOT, '.cache/api-'));
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'permlens-api-')));
  try {
    const [workspace, report] = ['workspace', 'report.json'].map((name) => path.join(scratch, name));
    fs.cpSync(path.join(ROOT, 'examples'), workspace, { recursive: true });
    const { entry, files } = await bundleSuite(bundles, positionals[0]);
    const job = { scratch, workspace, entry, env: { PERMLENS_API_SUITE: JSON.stringify({ files, report }) } };
    await (executable ? runOnDesktop(executable, job) : runOnHost(reason, job));
    const { passes, failures } = JSON.parse(fs.readFileSync(report, 'utf8'));
    console.log(`${passes} passed, ${failures} failed`);
    if (failures > 0 || passes === 0) process.exitCode = 1;
  } finally {
    for (const folder of [bundles, scratch]) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
});
