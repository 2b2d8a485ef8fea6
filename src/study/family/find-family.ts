import path from 'node:path';
import { InputError } from '../../formats/errors';
import type { FileSet } from '../../formats/io/file-set';
import { findFiles } from '../../formats/io/find-files';
import { searchFor } from '../../formats/io/patterns';
import { isSamePath, realPathOf } from '../../formats/io/same-file';
import { overlay, settingsWhere } from '../settings/layers';
import { currentDocument, type StudyRequest } from '../source/setup';
import { readChoices } from '../study-file/choices';
import { isFamilyFile } from '../study-file/path';
import { readDocument } from '../study-file/read';
import { familiesOf, membersIn } from './family-file';

/** Result files that are adjusted together. */
export interface Family {
  /** Absent for files that were only named together on the command line. */
  readonly path?: string;
  /** All of it was asked for, and not one of its files. */
  readonly isWhole: boolean;
  readonly size?: number;
  readonly warnings: readonly string[];
  readonly members: readonly StudyRequest[];
}

async function familyFileOf(file: string): Promise<string | undefined> {
  const [first, second] = await familiesOf(file);
  if (second)
    throw new InputError(
      `${path.basename(file)} is listed in two families, ${first} and ${second}. Take it out of one.`,
    );
  return first;
}

/** Nothing for a result file that stands alone. */
export async function findFamily(request: StudyRequest, files: FileSet): Promise<Family | undefined> {
  const { others = [], access } = request;
  const isNamed = others.length > 0 || searchFor(request.path)?.pattern !== undefined;
  const isWhole = isNamed || isFamilyFile(request.path);
  const file = isNamed ? undefined : isWhole ? request.path : await familyFileOf(request.path);
  if (!isNamed && file === undefined) return undefined;
  if (file && !files.exists(file)) throw new InputError(`Cannot read ${file}: there is no such file or folder.`);
  const document = file === undefined ? undefined : isWhole ? currentDocument(request) : readDocument(file);
  const given = file && document ? membersIn(file, document) : [request.path, ...others];
  const found = await findFiles(given, { path: file ?? '', files, access });
  // A file counts once, however many names lead to it. The one that was asked for keeps the name that it was asked by.
  const names = new Map(found.map((member) => [realPathOf(member.path), member.path]));
  const asked = isWhole ? undefined : found.find((member) => isSamePath(member.path, request.path));
  if (asked) names.set(realPathOf(asked.path), request.path);
  const paths = [...names.values()];
  if (paths.length === 0) throw new InputError(`${path.basename(request.path)} lists no result files under "files".`);
  const nested = paths.find(isFamilyFile);
  if (nested) throw new InputError(`${path.basename(nested)} is a family itself. Name its result files instead.`);
  const { settings = {}, warnings = [] } = file && document ? readChoices(document, file) : {};
  const { familySize: size, ...flags } = overlay(
    settingsWhere(settings, ({ isFamilyWide }) => isFamilyWide),
    request.flags ?? {},
  );
  const shared = overlay(settings, { familySize: null });
  const members = paths.map((member): StudyRequest => {
    const isAsked = member === request.path && !isWhole;
    const own = isAsked
      ? request
      : { ...request, unsavedEdits: undefined, ...(!isWhole && { companion: undefined, added: undefined }) };
    return { ...own, path: member, others: undefined, shared, flags };
  });
  return { path: file, isWhole, size, warnings, members };
}
