import { binaryReaders } from './binary/list';
import type { Dataset, OpenRequest } from './dataset';
import { IncompleteError, InputError, UnrecognizedError } from './errors';
import { jsonReader } from './json/reader';
import { halvesOf, joinHalves, type Side } from './layouts/companion';
import { openInput } from './layouts/input';
import { pairHalves } from './layouts/pair';
import type { Input, Reader } from './layouts/reader';
import { type Found, readTable } from './layouts/table-layout';
import { toolReaders } from './tools/list';

const delimitedTextReader: Reader = (input) => {
  const table = input.table();
  return table && { table };
};

/** The first reader that knows the content reads the file. Its name matters only where a tool's content looks like any other matrix. */
const READERS: readonly Reader[] = [...binaryReaders, jsonReader, ...toolReaders, delimitedTextReader];

async function read(input: Input): Promise<Found & { readonly reader: Reader }> {
  if (input.source.size === 0) throw new IncompleteError(`${input.name} is empty.`);
  for (const reader of READERS) {
    const content = await reader(input);
    if (content) return { reader, ...('table' in content ? await readTable(content.table, input) : content) };
  }
  throw new UnrecognizedError(`${input.name} is neither text nor in a binary format that PermLens reads.`);
}

const sideOf = (found: Found, file: string): Side => ({
  file,
  halves: 'halves' in found ? found.halves : halvesOf(found.dataset, file),
});

export async function openDataset(request: OpenRequest): Promise<Dataset> {
  const { path, companion } = request;
  const input = await openInput(path, request, companion && (companion.role === 'null' ? 'observed' : 'null'));
  if (companion?.path === path) throw new InputError(`${input.name} cannot be its own companion file.`);
  const found = await read(input);
  // A tool's reader knows how its own files belong together.
  if ('dataset' in found && (!companion || toolReaders.includes(found.reader))) return found.dataset;
  const opened = sideOf(found, input.name);
  if (!companion) return pairHalves(opened.halves, input);
  const attached = await openInput(companion.path, request, companion.role);
  const other = sideOf(await read(attached), attached.name);
  const [observed, nulls] = companion.role === 'null' ? [opened, other] : [other, opened];
  return pairHalves(joinHalves(observed, nulls, opened.halves.format), input);
}
