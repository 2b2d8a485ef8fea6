import {
  type AsyncBuffer,
  type FileMetaData,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type SchemaTree,
} from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { InputError } from '../errors';
import { cutShort, damaged } from '../io/binary-cursor';
import { type ByteSource, readBytes, startsWith } from '../io/byte-source';
import type { FileSet } from '../io/file-set';
import { describeSystemError } from '../io/system-error';
import { assertLoadable, assertWithin, Budget, LIMITS } from '../limits';
import { PARQUET_MAGIC } from './signatures';
import { NumberWriter } from './stored-numbers';
import { type Cell, type Entry, type List, SKIPPED, type Value } from './tree/value';
import { textIn, vectorOf } from './tree/vector';

const VALUES_PER_PASS = 4_000_000;
/** The library gives most columns as plain arrays, and copies them while it assembles lists. */
const HEAP_BYTES_PER_VALUE = 32;
/** Where pandas puts an index that has no name. */
const PANDAS_INDEX = '__index_level_0__';

type Chunk = ArrayLike<unknown>;

const isNumeric = (cell: unknown): boolean =>
  typeof cell === 'number' || typeof cell === 'bigint' || cell === null || cell === undefined;
const isSequence = (cell: unknown): cell is unknown[] => Array.isArray(cell);

function toCell(cell: unknown): Cell {
  if (cell instanceof Date) return cell.toJSON();
  if (typeof cell === 'bigint') return Number(cell);
  if (typeof cell === 'boolean') return String(cell);
  return typeof cell === 'string' || typeof cell === 'number' ? cell : null;
}

class ParquetReader {
  private readonly budget: Budget;

  constructor(
    private readonly name: string,
    private readonly file: AsyncBuffer,
    private readonly metadata: FileMetaData,
    private readonly writer: NumberWriter,
  ) {
    this.budget = new Budget(name);
  }

  /** Reads a few columns a pass, and columns of lists a row group a pass, so that the table is never in memory whole. */
  async columns(): Promise<Entry[]> {
    const all = parquetSchema(this.metadata).children;
    const nameOf = (column: SchemaTree): string => column.element.name;
    const flat = all.filter((column) => column.children.length === 0).map(nameOf);
    const rows = Number(this.metadata.num_rows);
    const perPass = Math.max(1, Math.floor(VALUES_PER_PASS / Math.max(1, rows)));
    const values = new Map<string, Value>();
    for (let start = 0; start < flat.length; start += perPass) {
      for (const [name, chunks] of await this.read(flat.slice(start, start + perPass), 0, rows))
        values.set(name, this.vector(chunks));
    }
    for (const name of all.filter((column) => column.children.length > 0).map(nameOf))
      values.set(name, await this.lists(name));
    return all.map(nameOf).map((name) => ({ name, value: values.get(name) ?? SKIPPED }));
  }

  private valuesIn(columns: readonly string[], rowStart: number, rowEnd: number): number {
    const wanted = new Set(columns);
    let [row, count] = [0, 0];
    for (const group of this.metadata.row_groups) {
      if (row >= rowStart && row < rowEnd)
        for (const { meta_data: chunk } of group.columns)
          if (chunk && wanted.has(chunk.path_in_schema[0])) count += Number(chunk.num_values);
      row += Number(group.num_rows);
    }
    return count;
  }

  private async read(columns: string[], rowStart: number, rowEnd: number): Promise<Map<string, Chunk[]>> {
    const arrived: { columnName: string; columnData: Chunk; rowStart: number }[] = [];
    const { file, metadata } = this;
    assertLoadable(this.name, this.valuesIn(columns, rowStart, rowEnd), HEAP_BYTES_PER_VALUE);
    await parquetRead({
      file,
      metadata,
      compressors,
      columns,
      rowStart,
      rowEnd,
      onChunk: (chunk) => arrived.push(chunk),
    });
    const chunks = new Map<string, Chunk[]>(columns.map((name) => [name, []]));
    for (const chunk of arrived.sort((a, b) => a.rowStart - b.rowStart))
      chunks.get(chunk.columnName)?.push(chunk.columnData);
    for (const [name, parts] of chunks) {
      if (parts.reduce((total, part) => total + part.length, 0) !== rowEnd - rowStart)
        throw new Error(`column ${name} lacks rows`);
    }
    return chunks;
  }

  private vector(chunks: readonly Chunk[]): Value {
    if (!chunks.every((chunk) => !isSequence(chunk) || chunk.every(isNumeric))) {
      this.budget.hold(chunks.reduce((total, chunk) => total + chunk.length, 0));
      return { kind: 'cells', cells: chunks.flatMap((chunk) => Array.from(chunk, toCell)) };
    }
    const start = this.writer.count;
    for (const chunk of chunks) for (let row = 0; row < chunk.length; row++) this.writer.add(Number(chunk[row] ?? NaN));
    return { kind: 'numbers', shape: [this.writer.count - start], run: this.writer.runFrom(start) };
  }

  private async lists(name: string): Promise<List> {
    const entries: Entry[] = [];
    for (const group of this.metadata.row_groups) {
      this.budget.hold(Number(group.num_rows));
      const chunks = await this.read([name], entries.length, entries.length + Number(group.num_rows));
      for (const cell of [...chunks.values()].flat().flatMap((chunk) => Array.from(chunk))) {
        entries.push({ name: '', value: isSequence(cell) ? this.vector([cell]) : SKIPPED });
      }
    }
    return { kind: 'list', entries };
  }
}

function checkDeclaredSizes(name: string, metadata: FileMetaData): void {
  assertWithin(name, Number(metadata.num_rows), LIMITS.textRows, 'rows');
  const chunks = metadata.row_groups.flatMap((group) =>
    group.columns.map((column) => Number(column.meta_data?.num_values ?? 0)),
  );
  for (const values of chunks) assertWithin(name, values, LIMITS.dimension, 'values in one column of a row group');
  assertWithin(name, 8 * chunks.reduce((total, values) => total + values, 0), LIMITS.expandedBytes, 'expanded bytes');
}

async function readTable(source: ByteSource, files: FileSet): Promise<List> {
  const slice = (start: number, end: number = source.size): ArrayBuffer => {
    const bytes = new Uint8Array(Math.max(0, Math.min(end, source.size) - start));
    source.read(start, bytes);
    return bytes.buffer;
  };
  const file = { byteLength: source.size, slice };
  const metadata = await parquetMetadataAsync(file);
  checkDeclaredSizes(source.name, metadata);
  const writer = new NumberWriter(source.name, files);
  const columns = await new ParquetReader(source.name, file, metadata, writer).columns();
  writer.finish();
  const index = columns.find((column) => column.name === PANDAS_INDEX);
  const rows = { count: Number(metadata.num_rows), names: index && vectorOf(index.value).cells.map(textIn) };
  return { kind: 'list', entries: columns.filter((column) => column !== index), rows };
}

export async function readParquet(source: ByteSource, files: FileSet): Promise<List> {
  const magicAt = source.size - PARQUET_MAGIC.length;
  if (magicAt < PARQUET_MAGIC.length || !startsWith(readBytes(source, magicAt, Infinity), PARQUET_MAGIC))
    throw cutShort(source.name);
  try {
    return await readTable(source, files);
  } catch (error) {
    throw error instanceof InputError ? error : damaged(source.name, describeSystemError(error));
  }
}
