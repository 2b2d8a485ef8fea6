import { decodeContainer, isContainer } from '../decode/decode';
import type { Input } from '../decode/input';
import { IncompleteError, UnrecognizedError } from '../errors';
import type { NamedParts } from './parts';
import { tableParts } from './tables/table-layout';
import { fslReader } from './tools/fsl';
import { gseaReader } from './tools/gsea';
import { palmReader } from './tools/palm';
import { permGwasReader } from './tools/permgwas';
import { plinkReader } from './tools/plink';
import type { ToolReader } from './tools/siblings';
import { treeParts } from './trees/tree-layout';
import { workbookParts } from './workbook';

/** Tools whose text files are known by their names or their neighbours, in the order in which they are tried. */
const TOOLS: readonly ToolReader[] = [gseaReader, plinkReader, fslReader, palmReader, permGwasReader];

/** The tests and nulls of a tool's run, of which the file is a part. Nothing for any other file. */
export async function detectToolParts(input: Input): Promise<NamedParts | undefined> {
  if (input.source.size === 0) throw new IncompleteError(`${input.name} is empty.`);
  for (const reader of isContainer(input) ? [] : TOOLS) {
    const parts = await reader(input);
    if (parts) return { ...parts, file: input.name };
  }
  return undefined;
}

/** Finds a file's tests and nulls, or with `input.role` that part of a pair. The content decides, not the extension. */
export async function detectParts(input: Input): Promise<NamedParts> {
  const file = input.name;
  const container = await decodeContainer(input);
  if (container)
    return { ...('sheets' in container ? workbookParts(container.sheets, input) : treeParts(container, input)), file };
  const table = input.table();
  if (table) return { ...tableParts(table, input), file };
  throw new UnrecognizedError(`${file} is neither text nor in a binary format that PermLens reads.`);
}
