import type { Dirent } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { isStudyFile, resultFileOf, studyFilePath } from './path';
import { entriesOf, exists } from '../disk';

const MOST_FOLDERS = 200;

const foldersIn = (folder: string, entries: readonly Dirent[]): string[] =>
  entries
    .filter((entry) => entry.isDirectory())
    .slice(0, MOST_FOLDERS)
    .map(({ name }) => path.join(folder, name));

/** A rename sets the change time, so a file that is older than the study file's last save was never its result file. */
async function mayHaveLost(study: string, file: string): Promise<boolean> {
  try {
    return (await fs.stat(study)).mtimeMs <= (await fs.stat(file)).ctimeMs && !(await exists(resultFileOf(study)));
  } catch {
    return false;
  }
}

/** A study file whose result file is gone, and may be this one: renamed in its folder, or moved from one nearby. */
export async function findOrphan(file: string): Promise<string | undefined> {
  if (await exists(studyFilePath(file))) return undefined;
  const folder = path.dirname(file);
  const parent = path.dirname(folder);
  const entries = await entriesOf(folder);
  const renamed = entries
    .map(({ name }) => path.join(folder, name))
    .filter((other) => isStudyFile(other) && path.extname(resultFileOf(other)) === path.extname(file));
  const nearby = [parent, ...foldersIn(folder, entries), ...foldersIn(parent, await entriesOf(parent))];
  const candidates = [...renamed, ...nearby.map((other) => studyFilePath(path.join(other, path.basename(file))))];
  const fitting = await Promise.all(candidates.map((study) => mayHaveLost(study, file)));
  return candidates[fitting.indexOf(true)];
}
