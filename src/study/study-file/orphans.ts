import fs from 'node:fs';
import path from 'node:path';
import { isStudyFile, resultFileOf, studyFilePath } from './path';

const MOST_FOLDERS = 200;

export function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

const foldersIn = (folder: string, entries: readonly fs.Dirent[]): string[] =>
  entries
    .filter((entry) => entry.isDirectory())
    .slice(0, MOST_FOLDERS)
    .map(({ name }) => path.join(folder, name));

/** A study file whose result file is gone, and may be this one: renamed in its folder, or moved from one nearby. */
export function findOrphan(file: string): string | undefined {
  if (fs.existsSync(studyFilePath(file)) || !fs.existsSync(file)) return undefined;
  const folder = path.dirname(file);
  const parent = path.dirname(folder);
  const entries = entriesOf(folder);
  const renamed = entries
    .map(({ name }) => path.join(folder, name))
    .filter((other) => isStudyFile(other) && path.extname(resultFileOf(other)) === path.extname(file));
  const nearby = [parent, ...foldersIn(folder, entries), ...foldersIn(parent, entriesOf(parent))];
  // A rename sets the change time, so a file that is older than the study file's last save was never its result file.
  const { ctimeMs } = fs.statSync(file);
  return [...renamed, ...nearby.map((other) => studyFilePath(path.join(other, path.basename(file))))].find(
    (study) => fs.existsSync(study) && !fs.existsSync(resultFileOf(study)) && fs.statSync(study).mtimeMs <= ctimeMs,
  );
}
