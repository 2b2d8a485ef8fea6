// Installs what the scripts need, or says how to.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { findProgram, ROOT, run, SetupError } from './shell.mjs';

const BROWSERS = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
];

const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(ROOT, ...parts), 'utf8'));

function installedVersion(folder) {
  return fs.existsSync(path.join(ROOT, folder, 'package.json')) ? readJson(folder, 'package.json').version : undefined;
}

/** The first minor version of each Node that ESLint and vitest run on. PermLens itself runs on any Node from 20. */
const TESTED_NODES = { 20: 19, 22: 13 };

export function assertNodeForTests(version = process.versions.node) {
  const [major, minor] = version.split('.').map(Number);
  if (major >= 24 || minor >= TESTED_NODES[major]) return;
  throw new SetupError(
    `The tests need Node 20.19 or a later 20, 22.13 or a later 22, or 24 and up. This is ${version}.`,
  );
}

/** Runs `npm ci` unless node_modules already matches the lock file. */
export function ensureDependencies() {
  const locked = Object.entries(readJson('package-lock.json').packages).filter(
    ([folder, entry]) => folder && !entry.optional,
  );
  if (locked.every(([folder, entry]) => installedVersion(folder) === entry.version)) return;
  // No dependency needs its install script, and some of those download binaries.
  const flags = ['--no-global', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  // Under `npm pack`, standard output belongs to npm's own answer.
  run('npm', ['ci', ...flags], { stdio: ['ignore', process.stderr, process.stderr] });
}

/** The words that make a command run as root without asking for a password, if there are any. */
function rootPrefix() {
  if (process.getuid?.() === 0) return [];
  return spawnSync('sudo', ['-n', 'true']).status === 0 ? ['sudo', '-n'] : undefined;
}

function installSystemPackages(packages, purpose) {
  const hasApt = findProgram('apt-get') !== undefined;
  const prefix = hasApt ? rootPrefix() : undefined;
  if (!prefix) {
    const command = `sudo apt-get update && sudo apt-get install ${packages.join(' ')}`;
    throw new SetupError(
      `Missing ${packages.join(', ')}, needed ${purpose}. ${hasApt ? 'Run' : 'On Debian the command is'}:\n  ${command}`,
    );
  }
  console.log(`Installing ${packages.join(', ')}, needed ${purpose}.`);
  const [program, ...apt] = [...prefix, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  run(program, [...apt, 'update']);
  run(program, [...apt, 'install', '--yes', '--no-install-recommends', ...packages]);
}

/** Makes sure of programs, given as `{ program: Debian package }`. */
export function ensurePrograms(packageByProgram, purpose) {
  const missing = Object.entries(packageByProgram).filter(([program]) => !findProgram(program));
  if (missing.length > 0) installSystemPackages([...new Set(missing.map(([, name]) => name))], purpose);
}

/** Returns the path of the browser that the tests drive. */
export function ensureChromium() {
  const named = process.env.CHROMIUM;
  const found = (named ? [named] : BROWSERS).map(findProgram).find(Boolean);
  if (found) return found;
  if (named) throw new SetupError(`CHROMIUM names ${named}, which is not a program.`);
  installSystemPackages(['chromium'], 'for the tests in VS Code (CHROMIUM may name another Chrome instead)');
  return findProgram('chromium');
}
