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
function cachedCandidates(cache) {
  const copies = fs.existsSync(cache) ? fs.readdirSync(cache).sort().reverse() : [];
  const inside = ['code', 'Code.exe', ...MAC_BINARIES.map((binary) => `Visual Studio Code.app/Contents/${binary}`)];
  return copies.flatMap((copy) => inside.map((relative) => path.join(cache, copy, relative)));
}

const firstProgram = (candidates) => candidates.map(findProgram).find(Boolean);

/**
 * The executable of a desktop VS Code that can open a window here: the one that is named, installed or cached, or else
 * one that `download` fetches into the cache. If there is none, `reason` says why.
 */
export async function findDesktopVsCode(download, cache = CACHE) {
  const named = process.env.PERMLENS_VSCODE;
  if (named && !findProgram(named)) throw new SetupError(`PERMLENS_VSCODE names ${named}, which is not a program.`);
  if (named) return { executable: findProgram(named) };
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return { reason: 'There is no display for a desktop VS Code.' };
  const present = firstProgram([...installedCandidates(), ...cachedCandidates(cache)]);
  if (present) return { executable: present };
  try {
    const given = await download({ cachePath: cache });
    // On macOS, the executable's name depends on the version.
    const executable = firstProgram([given, ...cachedCandidates(cache)]);
    return executable ? { executable } : { reason: `The download of VS Code left no program at ${given}.` };
  } catch (error) {
    return { reason: `VS Code could not be downloaded: ${error.message}` };
  }
}
