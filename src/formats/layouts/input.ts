import { expandIfCompressed } from '../binary/expand';
import { readBytes } from '../byte-source';
import type { OpenRequest } from '../dataset';
import { assertWithin, LIMITS } from '../limits';
import { Table } from '../text/table';
import { openText } from '../text/text-source';
import type { Input } from './reader';

const HEAD_BYTES = 2 ** 16;

export function once<T>(compute: () => T): () => T {
  let cached: { value: T } | undefined;
  return () => (cached ??= { value: compute() }).value;
}

/** Spans refer to the file that the user opened, so any other file has none. */
export async function openInput(path: string, request: OpenRequest, role?: Input['role']): Promise<Input> {
  const { files, options } = request;
  const stored = files.open(path);
  assertWithin(stored.name, stored.size, LIMITS.fileBytes, 'bytes');
  const source = await expandIfCompressed(stored, files);
  const isOpened = path === request.path;
  const text = once(() => openText(source, files, isOpened && source === stored));
  const table = once(() => {
    const decoded = text();
    return decoded && new Table(decoded, options.decimal);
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
