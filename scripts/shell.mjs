// What the set-up scripts share. Only Node's own modules are used, since this runs before anything is installed.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

const IS_WINDOWS = process.platform === 'win32';

/** A failure whose message says all there is to say, so it is shown without a stack trace. */
export class SetupError extends Error {}

/** The full path of a program given by name or path, if it can be run. */
export function findProgram(name) {
  const folders = name === path.basename(name) ? (process.env.PATH ?? '').split(path.delimiter).filter(Boolean) : ['.'];
  const endings = IS_WINDOWS && !path.extname(name) ? ['.exe', '.cmd'] : [''];
  return folders.flatMap((folder) => endings.map((ending) => path.resolve(folder, name + ending))).find(isRunnable);
}

function isRunnable(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Windows starts .cmd files such as npm and code only through a shell, which takes the whole call as one line. */
export function spawnable(file, args) {
  if (!/\.cmd$/i.test(file)) return { command: file, words: args, shell: false };
  // Backslashes before a quote must be doubled, or the one that ends a folder's path would escape the closing quote.
  const quote = (word) => `"${word.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`;
  return { command: [file, ...args].map(quote).join(' '), words: [], shell: true };
}

/** Runs a program to its end, in the project's root unless told otherwise, and throws if it fails. */
export function run(program, args, options = {}) {
  const file = findProgram(program);
  if (!file) throw new SetupError(`${program} was not found.`);
  const { command, words, shell } = spawnable(file, args);
  const result = spawnSync(command, words, { cwd: ROOT, stdio: 'inherit', encoding: 'utf8', shell, ...options });
  if (result.status === 0) return result.stdout;
  const cause = result.error?.message ?? result.signal ?? `exit code ${result.status}`;
  throw new SetupError(
    `\`${[path.basename(program), ...args].join(' ')}\` failed (${cause}).\n${result.stderr ?? ''}`.trim(),
  );
}

export async function runScript(main) {
  try {
    await main();
  } catch (error) {
    console.error(error instanceof SetupError ? error.message : error);
    process.exitCode = 1;
  }
}
