import path from 'node:path';
import { UnreachableError } from '../errors';
import type { FileSet } from './file-set';
import { findMatches, searchFor } from './patterns';
import { isSamePath, realPathOf } from './same-file';

/** In a workspace that is not trusted: the folders that may be read, and the paths outside them that the user has allowed. */
export interface Access {
  readonly roots: readonly string[];
  readonly allowed: readonly string[];
}

export interface FoundFile {
  readonly path: string;
  /** It came from a pattern or a folder, so its job may still be running. */
  readonly isMatched: boolean;
}

export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

function assertAllowed(given: string, files: readonly string[], access: Access | undefined): void {
  if (!access || access.allowed.includes(given)) return;
  const roots = access.roots.flatMap((root) => [root, realPathOf(root)]);
  const outside = files.map(realPathOf).find((file) => !roots.some((root) => isWithin(root, file)));
  if (outside)
    throw new UnreachableError(
      `The study reads ${outside}, which is outside this untrusted workspace.`,
      given,
      'outside',
    );
}

async function filesOf(given: string, opened: string, files: FileSet, access?: Access): Promise<FoundFile[]> {
  assertAllowed(given, [given], access);
  const search = searchFor(given);
  if (!search) {
    if (!files.exists(given))
      throw new UnreachableError(`Cannot read ${given}: there is no such file or folder.`, given, 'missing');
    return [{ path: given, isMatched: false }];
  }
  const found = await findMatches(search);
  files.expected.push({ search, found });
  assertAllowed(given, found, access);
  const others = found.filter((file) => !isSamePath(file, opened));
  if (others.length === 0)
    throw new UnreachableError(
      search.pattern ? `No file matches ${given}.` : `The folder ${given} holds no data files.`,
      given,
      'missing',
    );
  return others.map((file) => ({ path: file, isMatched: true }));
}

/** The files that paths, patterns and folders stand for, each once. No pattern matches the opened file. */
export async function findFiles(
  paths: readonly string[],
  { path: opened, files, access }: { readonly path: string; readonly files: FileSet; readonly access?: Access },
): Promise<FoundFile[]> {
  const found = new Map<string, FoundFile>();
  for (const given of paths) for (const file of await filesOf(given, opened, files, access)) found.set(file.path, file);
  return [...found.values()];
}
