import { existsSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { isWithin } from '../../formats/io/find-files';
import { findMatches, searchFor } from '../../formats/io/patterns';
import { exists } from '../disk';
import type { StudyDocument } from './document';
import type { StudyEdit } from './edit';
import { isFamilyFile, keepsChoices, resultFileOf, studyFilePath } from './path';
import { readDocument } from './read';
import { saveEdits } from './save';
import { fromStoredPath, mapPaths, storedPaths, toStoredPath } from './stored-paths';

/** A file or a folder that is somewhere else now. */
export interface Move {
  readonly from: string;
  readonly to: string;
}

function moved(file: string, moves: readonly Move[]): string {
  const move = moves.find(({ from }) => isWithin(from, file));
  return move ? path.join(move.to, path.relative(move.from, file)) : file;
}

/** A damaged study file is no concern of a move that leaves it alone. */
function readIfSound(studyFile: string, hasMoved: boolean): StudyDocument | undefined {
  try {
    return readDocument(studyFile);
  } catch (error) {
    if (hasMoved) throw error;
    return undefined;
  }
}

/** The edit after which a study file's paths lead to the same files as before these moves. */
function pathsAfter(studyFile: string, moves: readonly Move[]): StudyEdit | undefined {
  const before = moved(
    studyFile,
    moves.map(({ from, to }) => ({ from: to, to: from })),
  );
  const document = readIfSound(studyFile, before !== studyFile);
  return (
    document &&
    mapPaths(document, (stored) => {
      const target = moved(fromStoredPath(before, stored), moves);
      return target === fromStoredPath(studyFile, stored) ? stored : toStoredPath(studyFile, target);
    })
  );
}

/** Moves a result file's study file after it. One that is there already is never replaced. */
async function carryStudyFile({ from, to }: Move): Promise<Move[]> {
  const move = { from: studyFilePath(from), to: studyFilePath(to) };
  if (keepsChoices(from) || isFamilyFile(to) || !(await exists(move.from))) return [];
  const differsInCaseOnly = from.toLowerCase() === to.toLowerCase();
  if (!differsInCaseOnly && (await exists(move.to)))
    throw new Error(`${path.basename(move.to)} exists already, so ${path.basename(move.from)} was left where it is.`);
  await fs.rename(move.from, move.to);
  return [move];
}

/** Makes study files follow files and folders that have moved. `known` may refer to them. Returns what went wrong. */
export async function followMoves(moves: readonly Move[], known: readonly string[]): Promise<string[]> {
  const problems: string[] = [];
  const noting = <T>(work: Promise<T>): Promise<T | undefined> =>
    work.catch((error: unknown) => void problems.push(error instanceof Error ? error.message : String(error)));
  const all = [...moves];
  for (const move of moves) all.unshift(...((await noting(carryStudyFile(move))) ?? []));
  const mend = async (studyFile: string): Promise<void> => {
    const edit = pathsAfter(studyFile, all);
    if (edit) await saveEdits(resultFileOf(studyFile), [edit]);
  };
  const studyFiles = [...known.map((file) => moved(file, all)), ...all.map(({ to }) => to)].filter(keepsChoices);
  for (const studyFile of new Set(studyFiles)) await noting(mend(studyFile));
  return problems;
}

async function leadsToFiles(given: string): Promise<boolean> {
  const search = searchFor(given);
  return search ? (await findMatches(search)).length > 0 : exists(given);
}

/** Gives an orphaned study file to a result file. A path stays as it is where its file has moved along. */
export async function adoptStudyFile(orphan: string, resultFile: string): Promise<void> {
  const [{ to }] = await carryStudyFile({ from: resultFileOf(orphan), to: resultFile });
  const document = readDocument(to);
  const stayed = new Set<string>();
  for (const stored of storedPaths(document))
    if (await leadsToFiles(fromStoredPath(orphan, stored))) stayed.add(stored);
  const edit = mapPaths(document, (stored) =>
    stayed.has(stored) ? toStoredPath(to, fromStoredPath(orphan, stored)) : stored,
  );
  if (edit) await saveEdits(resultFile, [edit]);
}

/** The edit for a file that the user has found again. Missing neighbours that went the same way follow it. */
export function pathsAfterLocating(document: StudyDocument, owner: string, { from, to }: Move): StudyEdit | undefined {
  return mapPaths(document, (stored) => {
    const file = fromStoredPath(owner, stored);
    const neighbour = moved(file, [{ from: path.dirname(from), to: path.dirname(to) }]);
    if (file === from) return toStoredPath(owner, to);
    return !existsSync(file) && existsSync(neighbour) ? toStoredPath(owner, neighbour) : stored;
  });
}
