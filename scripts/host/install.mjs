// Installs VS Code (code-server) into .vscode-host/, from npm packages alone.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ensurePrograms } from '../requirements.mjs';
import { ROOT, run, SetupError } from '../shell.mjs';

const HOST = path.join(ROOT, '.vscode-host');
const SERVER = path.join(HOST, 'node_modules/code-server');
const WORKBENCH = path.join(SERVER, 'lib/vscode');
const STAMP = path.join(HOST, 'installed');
const MANIFESTS = ['package.json', 'package-lock.json'].map((name) => path.join(ROOT, 'scripts/host', name));

export const SERVER_ENTRY = path.join(SERVER, 'out/node/entry.js');

/** Native modules are compiled for one Node version and platform, so those count as much as the manifests. */
function fingerprint() {
  const hash = createHash('sha256').update([process.versions.modules, process.platform, process.arch].join());
  for (const manifest of MANIFESTS) hash.update(fs.readFileSync(manifest));
  return hash.digest('hex');
}

/** The packages' install scripts download binaries, so they are skipped and the steps below stand in for them. */
function installPackages(command, cwd) {
  run('npm', [command, '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], { cwd });
}

function compileNativeModules() {
  const env = { ...process.env, JOBS: 'max' };
  // node-gyp downloads Node's headers unless it is told where they are.
  const nodeFolder = path.resolve(fs.realpathSync(process.execPath), '../..');
  if (fs.existsSync(path.join(nodeFolder, 'include/node/node.h'))) env.npm_config_nodedir ??= nodeFolder;
  run('npm', ['rebuild', '--ignore-scripts=false', '@vscode/spdlog', 'native-watchdog'], { cwd: WORKBENCH, env });
}

/** The workbench's own ripgrep package downloads its binary; the newer one beside code-server ships it. */
function supplyRipgrep() {
  const hostRequire = createRequire(path.join(HOST, 'package.json'));
  const binary = hostRequire.resolve(`@vscode/ripgrep-${process.platform}-${process.arch}/bin/rg`);
  fs.cpSync(binary, path.join(WORKBENCH, 'node_modules/@vscode/ripgrep/bin/rg'));
}

export function ensureHost() {
  if (fs.existsSync(STAMP) && fs.readFileSync(STAMP, 'utf8') === fingerprint()) return;
  if (process.platform === 'win32')
    throw new SetupError('VS Code from npm does not run on Windows. Put `code` on the PATH, or use WSL.');
  ensurePrograms({ 'g++': 'g++', make: 'make', python3: 'python3' }, 'to compile two modules of VS Code');
  console.log('Installing VS Code into .vscode-host/. This happens once.');
  fs.rmSync(HOST, { recursive: true, force: true });
  for (const manifest of MANIFESTS) fs.cpSync(manifest, path.join(HOST, path.basename(manifest)));
  installPackages('ci', HOST);
  // `npm ci` refuses the workbench's shrinkwrap, which is incomplete.
  installPackages('install', WORKBENCH);
  installPackages('install', path.join(WORKBENCH, 'extensions'));
  compileNativeModules();
  supplyRipgrep();
  fs.symlinkSync('node_modules', path.join(WORKBENCH, 'node_modules.asar'));
  fs.writeFileSync(STAMP, fingerprint());
}
