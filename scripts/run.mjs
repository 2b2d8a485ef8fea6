// Runs a TypeScript script on Node 20, which cannot load one itself: node scripts/run.mjs FILE [ARGUMENTS]
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { buildSync } from 'esbuild';

const [script, ...args] = process.argv.slice(2);
const outfile = path.join('.cache', `${script.replace(/\W+/g, '-')}.cjs`);
buildSync({
  entryPoints: [script],
  outfile,
  bundle: true,
  platform: 'node',
  target: 'node20',
  // A CommonJS bundle has no address of its own, and shell.mjs finds the project's root from this folder.
  define: { 'import.meta.url': JSON.stringify(import.meta.url) },
  // jsonc-parser's UMD file cannot be bundled.
  external: ['playwright-core', 'esbuild', 'vscode', 'jsonc-parser'],
});
process.exitCode = spawnSync(process.execPath, ['--expose-gc', outfile, ...args], { stdio: 'inherit' }).status ?? 1;
