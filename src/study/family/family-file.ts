import fs from 'node:fs';
import path from 'node:path';
import { InputError } from '../../formats/errors';
import { findMatches, inNaturalOrder, searchFor } from '../../formats/io/patterns';
import { isSamePath } from '../../formats/io/same-file';
import { entriesOf } from '../disk';
import type { StudyDocument } from '../study-file/document';
import { FAMILY_FILE_SUFFIX, isFamilyFile } from '../study-file/path';
import { readDocument } from '../study-file/read';
import { saveEdits } from '../study-file/save';
import { fromStoredPath, toStoredPath } from '../study-file/stored-paths';

/** A result file finds its family file in its own folder, or at most this many above. */
const MOST_LEVELS_UP = 3;

export const membersIn = (familyFile: string, { files = [] }: StudyDocument): string[] =>
  files.map((stored) => fromStoredPath(familyFile, stored));

function foldersAbove(file: string): string[] {
  const folders = [path.dirname(file)];
  for (let level = 0; level < MOST_LEVELS_UP; level++) folders.push(path.dirname(folders[level]));
  return [...new Set(folders)];
}

async function lists(familyFile: string, file: string): Promise<boolean> {
  let members: string[];
  try {
    members = membersIn(familyFile, readDocument(familyFile));
  } catch (error) {
    // A damaged family file stops only the files that it may have listed.
    const text = await fs.promises.readFile(familyFile, 'utf8').catch(() => '');
    if (text.includes(path.basename(file)) || text.includes('*')) throw error;
    return false;
  }
  const searches = members.flatMap((member) => searchFor(member) ?? []);
  const isIn = (files: readonly string[]): boolean => files.some((other) => isSamePath(other, file));
  return isIn(members) || (await Promise.all(searches.map(findMatches))).some(isIn);
}

/** The family files that list a result file. */
export async function familiesOf(file: string): Promise<string[]> {
  const folders = foldersAbove(file);
  const candidates = (await Promise.all(folders.map(entriesOf))).flatMap((entries, at) =>
    entries.filter(({ name }) => isFamilyFile(name)).map(({ name }) => path.join(folders[at], name)),
  );
  const listing = await Promise.all(candidates.map((candidate) => lists(candidate, file)));
  return candidates.filter((_, at) => listing[at]);
}

/** Writes a new family file into the deepest folder that holds all of these files, and returns its path. */
export async function createFamily(name: string, files: readonly string[]): Promise<string> {
  const folder = foldersAbove(files[0]).find((above) => files.every((file) => foldersAbove(file).includes(above)));
  if (!folder)
    throw new InputError(`The files of a family must lie in one folder, or at most ${MOST_LEVELS_UP} levels below it.`);
  for (const file of files) {
    const [other] = await familiesOf(file);
    if (other)
      throw new InputError(`${path.basename(file)} is in ${path.basename(other)} already. Edit or delete that file.`);
  }
  const familyFile = path.join(folder, name + FAMILY_FILE_SUFFIX);
  if (fs.existsSync(familyFile))
    throw new InputError(`${path.basename(familyFile)} exists already. Choose another name.`);
  const sorted = files.toSorted(inNaturalOrder);
  await saveEdits(familyFile, [{ files: sorted.map((file) => toStoredPath(familyFile, file)) }]);
  return familyFile;
}
