import fs from 'node:fs';
import path from 'node:path';
import { findProgram, ROOT, SetupError } from '../shell.mjs';

const CACHE = path.join(ROOT, '.vscode-test');
const MAC_BINARIES = ['MacOS/Code', 'MacOS/Electron'];

/** `code` on the PATH is a launcher that returns at once; the tests need the application behind it. */
function installedCandidates() {
  const launcher = findProgram('code');
  if (!launcher) return [];
  const beside = ['../code', '../Code.exe', ...MAC_BINARIES.map((binary) => `../../../${binary}`)];
  return beside.map((relative) => path.resolve(path.dirname(fs.realpathSync(launcher)), relative));
}

/** Copies that @vscode/test-electron has downloaded before. */
function cachedCandidates() {
  const copies = fs.existsSync(CACHE) ? fs.readdirSync(CACHE).sort().reverse() : [];
  const inside = ['code', 'Code.exe', ...MAC_BINARIES.map((binary) => `Visual Studio Code.app/Contents/${binary}`)];
  return copies.flatMap((copy) => inside.map((relative) => path.join(CACHE, copy, relative)));
}

/** The executable of a desktop VS Code that can open a window here, if there is one. */
export function findDesktopVsCode() {
  const named = process.env.PERMLENS_VSCODE;
  if (named && !findProgram(named)) throw new SetupError(`PERMLENS_VSCODE names ${named}, which is not a program.`);
  if (named) return findProgram(named);
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return undefined;
  return [...installedCandidates(), ...cachedCandidates()].map(findProgram).find(Boolean);
}
