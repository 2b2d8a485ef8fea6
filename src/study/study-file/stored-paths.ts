import path from 'node:path';
import { InputError } from '../../formats/errors';
import type { StudyDocument } from './document';
import type { StudyEdit } from './edit';

/** As it is stored in a study file that lies beside `owner`. */
export const toStoredPath = (owner: string, file: string): string =>
  path.relative(path.dirname(owner), file).split(path.sep).join('/') || '.';

/** Paths are compared as text, so a Windows drive is spelled as in the owner's path, or else in lower case as VS Code does. */
const withDriveAsIn = (owner: string, file: string): string =>
  file.replace(/^[a-z]:/i, (drive) =>
    owner.toLowerCase().startsWith(drive.toLowerCase()) ? owner.slice(0, 2) : drive.toLowerCase(),
  );

export function fromStoredPath(owner: string, stored: string): string {
  // Windows would contact the named server merely to look for the file.
  if (/^[\\/]{2}/.test(stored))
    throw new InputError(
      `${path.basename(owner)}: the companion ${stored} is a network path. Give it relative to the study file.`,
    );
  return withDriveAsIn(owner, path.resolve(path.dirname(owner), stored));
}

/** The edit that puts every path of a document through `change`. Nothing if they all stay. */
export function mapPaths(
  { companion, addedNull, files, rawData }: StudyDocument,
  change: (stored: string) => string,
): StudyEdit | undefined {
  const edit = {
    companion: companion && {
      ...companion,
      null: Array.isArray(companion.null) ? companion.null.map(change) : companion.null && change(companion.null),
      observed: companion.observed && change(companion.observed),
    },
    addedNull: addedNull?.map(change),
    files: files?.map(change),
    rawData: rawData && { ...rawData, data: change(rawData.data), labels: change(rawData.labels) },
  };
  return JSON.stringify(edit) === JSON.stringify({ companion, addedNull, files, rawData }) ? undefined : edit;
}

export const storedPaths = ({ companion, addedNull = [], files = [], rawData }: StudyDocument): string[] =>
  [
    companion?.null ?? [],
    companion?.observed ?? [],
    addedNull,
    files,
    rawData ? [rawData.data, rawData.labels] : [],
  ].flat();
