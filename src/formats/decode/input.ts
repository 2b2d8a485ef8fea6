import type { Companion, RawDataPaths, ReadOptions } from '../dataset';
import { type ByteSource, readBytes } from '../io/byte-source';
import { expandIfCompressed } from '../io/expand';
import type { FileSet } from '../io/file-set';
import type { Access } from '../io/find-files';
import { assertFewEnoughRows, rowWatcher } from '../io/row-forecast';
import { isBinary, openText, type TextSource } from '../io/text-source';
import { assertWithin, LIMITS } from '../limits';
import { startsLikeJson } from './signatures';
import type { Table } from './table';
import { TextTable } from './text/text-table';

const HEAD_BYTES = 16;

export interface OpenRequest {
  /** The file that the user opened. Every `Span` refers to it. */
  readonly path: string;
  readonly companion?: Companion;
  /** Files, patterns or folders with further permutations, for any of the tests. */
  readonly added?: readonly string[];
  /** Read only when a p-value is computed from them. */
  readonly rawData?: RawDataPaths;
  readonly access?: Access;
  /** Leaves out batches that changed a moment ago, for a caller that will come back to them. */
  readonly waitsForBatches?: boolean;
  readonly options: ReadOptions;
  readonly files: FileSet;
}

/** One file, opened for decoding. */
export interface Input extends OpenRequest {
  /** The file's name, for messages. */
  readonly name: string;
  /** Its bytes, with any compression unwrapped. */
  readonly source: ByteSource;
  /** The first bytes of `source`. */
  readonly head: Uint8Array;
  /** Set when the file is one of a pair: the part that it must supply. */
  readonly role?: 'observed' | 'null';
  /** For the observed values of a pair: what their null has already shown. */
  readonly pairedWith?: { readonly hasObserved: boolean; readonly isCellwise: boolean };
  /** Nothing for binary content. Decoded once, however often it is asked for. */
  text(): TextSource | undefined;
  /** The text as a table, or nothing for binary content. Indexed once, however often it is asked for. */
  table(): Table | undefined;
}

export function lazy<T>(compute: () => T): () => T {
  let cached: { value: T } | undefined;
  return () => (cached ??= { value: compute() }).value;
}

function startsLikeTable(chunk: Uint8Array): boolean {
  const head = chunk.subarray(0, 4096);
  return !isBinary(head) && !startsLikeJson(new TextDecoder().decode(head));
}

/** Spans refer to the file that the user opened, so any other file has none. */
export async function openInput(path: string, request: OpenRequest, role?: Input['role']): Promise<Input> {
  const { files, options } = request;
  const stored = files.open(path);
  assertWithin(stored.name, stored.size, LIMITS.fileBytes, 'bytes');
  const source = await expandIfCompressed(stored, files, rowWatcher(stored.name, startsLikeTable));
  const isOpened = path === request.path;
  const text = lazy(() => openText(source, files, isOpened && source === stored));
  const table = lazy(() => {
    const decoded = text();
    if (decoded) assertFewEnoughRows(decoded.source);
    return decoded && new TextTable(decoded, options.decimal);
  });
  const companion = isOpened ? request.companion : undefined;
  return {
    path,
    companion,
    options,
    files,
    role,
    name: stored.name,
    source,
    head: readBytes(source, 0, HEAD_BYTES),
    text,
    table,
  };
}
