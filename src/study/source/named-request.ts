import path from 'node:path';
import { InputError } from '../../formats/errors';
import type { SettingsLayer } from '../settings/options';
import { companionFrom } from '../study-file/choices';
import { findOrphan } from '../study-file/orphans';
import type { StudyRequest } from './setup';

/** The files that go with a result file, as the command line and the library name them. */
export interface NamedFiles {
  readonly observed?: readonly string[];
  readonly null?: readonly string[];
  readonly addNull?: readonly string[];
  readonly data?: string;
  readonly labels?: string;
}

export const pathsIn = (named: NamedFiles): string[] =>
  [named.observed, named.null, named.addNull, named.data, named.labels].flatMap((given) => given ?? []);

const resolved = (files: readonly string[] = []): string[] => files.map((file) => path.resolve(file));

function rawDataOf({ data, labels }: NamedFiles, { method = 'computed' }: SettingsLayer): StudyRequest['rawData'] {
  if (data === undefined && labels === undefined) return undefined;
  if (data !== undefined && (method === 'computed' || method === 'auto'))
    return { data: path.resolve(data), labels: path.resolve(labels ?? data) };
  throw new InputError('--labels needs --data, and both go with --method computed or auto.');
}

/** Paths may be relative to the working folder. */
export async function requestFor(
  results: readonly string[],
  named: NamedFiles,
  flags: SettingsLayer,
): Promise<StudyRequest> {
  const [file, ...others] = resolved(results);
  const rawData = rawDataOf(named, flags);
  return {
    path: file,
    others,
    flags: rawData ? { ...flags, method: flags.method ?? 'computed' } : flags,
    rawData,
    companion: companionFrom('null', resolved(named.null)) ?? companionFrom('observed', resolved(named.observed)),
    added: resolved(named.addNull),
    orphan: others.length > 0 ? undefined : await findOrphan(file),
  };
}
