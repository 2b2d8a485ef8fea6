import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import readline from 'node:readline';
import { version } from '../../../package.json';
import type { Span } from '../../formats/dataset';
import { InputError } from '../../formats/errors';
import { describeSystemError } from '../../formats/io/system-error';
import type { Computation, Outcome } from '../computed/types';
import type { Results } from '../results/results';
import type { Stages } from '../results/stages';
import type { RepeatCounts } from '../results/types';
import type { Reading } from '../source/conventions';
import type { StudyRequest } from '../source/setup';
import { rangeOf, type Shard } from '../source/shard';
import type { StudyDocument } from '../study-file/document';
import type { TestTexts } from '../tables/test-table';

const TESTS_PER_LINE = 2000;

export interface ShardHead extends Shard {
  readonly version: string;
  readonly count: number;
  /** The SHA-256 of each file that was read. */
  readonly data: readonly string[];
  /** So that no export overwrites them. */
  readonly dependencies: readonly string[];
  readonly request: Pick<StudyRequest, 'path' | 'companion' | 'added' | 'rawData' | 'flags'>;
  readonly document: StudyDocument;
  readonly reading: Reading;
  readonly repeats: readonly RepeatCounts[];
  readonly warningSpans: readonly [string, Span][];
  readonly computation?: Computation;
  readonly hitsAmong?: number;
  /** Without their curves, which only the panel draws. */
  readonly outcomes: Readonly<Record<'outcomes' | 'refitted', readonly [index: number, outcome: Outcome][]>>;
}

/** Neighbouring tests. Their numbers are the packed rows in Base64, so that no digit is lost. */
export interface ShardBlock {
  readonly from: number;
  readonly texts: TestTexts;
  readonly cells: string[][];
  readonly rows: Readonly<Record<PackedTable, string>>;
}

type PackedTable = 'fits' | 'fitDetails' | 'refits' | 'refitDetails' | 'bounds' | 'tests' | 'reported';

/** The tables that a shard holds a stretch of. */
export const packedTables = ({
  source,
  base,
  refits,
  bounds,
}: Pick<Stages, 'source' | 'base' | 'refits' | 'bounds'>): [PackedTable, Float64Array][] => [
  ['fits', base.table.rows],
  ['refits', refits?.table.rows ?? new Float64Array()],
  ['fitDetails', base.table.details],
  ['refitDetails', refits?.table.details ?? new Float64Array()],
  ['bounds', bounds?.rows ?? new Float64Array()],
  ['tests', source.tests.numbers.tests],
  ['reported', source.tests.numbers.reported],
];

const withoutCurves = (outcomes: ReadonlyMap<number, Outcome> = new Map()): [number, Outcome][] =>
  [...outcomes].map(([index, outcome]) => [
    index,
    'curve' in outcome ? { ...outcome, curve: { x: [], y: [] } } : outcome,
  ]);

function blockOf(results: Results, from: number, to: number): ShardBlock {
  const { tests, dataset } = results;
  const packed = (rows: Float64Array): string => {
    const width = rows.byteLength / dataset.count;
    return Buffer.from(rows.buffer, rows.byteOffset + from * width, (to - from) * width).toString('base64');
  };
  const rows = Object.fromEntries(
    packedTables(results.stages).map(([name, table]) => [name, packed(table)]),
  ) as ShardBlock['rows'];
  return { from, texts: tests.textsOf(from, to), cells: dataset.ownCells(from, to), rows };
}

/** One JSON object: a line for the head, one for each block, and the checksum of those lines. */
export function* shardText(results: Results, shard: Shard): Iterable<string> {
  const { setup, source, base, computed } = results.stages;
  const { dataset } = source;
  const { path: file, companion, added, rawData, flags } = setup.request;
  const head: ShardHead = {
    ...shard,
    version,
    count: dataset.count,
    data: source.checksums(false).map(({ sha256 }) => sha256),
    dependencies: results.study.dependencies,
    request: { path: file, companion, added, rawData, flags },
    document: setup.document,
    reading: base.reading,
    repeats: base.repeats,
    warningSpans: [...(base.reading.info.warningSpans ?? [])],
    computation: computed?.computation,
    hitsAmong: computed?.hitsAmong,
    outcomes: { outcomes: withoutCurves(computed?.outcomes), refitted: withoutCurves(computed?.refitted) },
  };
  const hash = createHash('sha256');
  const line = (text: string): string => (hash.update(text), `${text}\n`);
  yield line(`{"permlensShard":${JSON.stringify(head)},"blocks":[`);
  const [first, end] = rangeOf(shard, dataset.count);
  for (let from = first; from < end; from += TESTS_PER_LINE) {
    const to = Math.min(end, from + TESTS_PER_LINE);
    yield line(JSON.stringify(blockOf(results, from, to)) + (to < end ? ',' : ''));
  }
  results.assertUnchanged();
  yield `],"sha256":"${hash.digest('hex')}"}\n`;
}

/** The checksum shows that the file is as it was written, which vouches for the types in it. */
export async function readShard(file: string): Promise<{ head: ShardHead; blocks: ShardBlock[] }> {
  const name = path.basename(file);
  const lines: string[] = [];
  try {
    for await (const line of readline.createInterface({ input: fs.createReadStream(file), crlfDelay: Infinity })) {
      if (lines.push(line) === 1 && !line.startsWith('{"permlensShard":')) break;
    }
  } catch (error) {
    throw new InputError(`Cannot read ${file}: ${describeSystemError(error)}.`);
  }
  if (!lines[0]?.startsWith('{"permlensShard":'))
    throw new InputError(`${name} is not a shard. "permlens analyze --shard" writes one.`);
  const ending = lines.pop();
  const hash = lines.reduce((sum, line) => sum.update(line), createHash('sha256'));
  if (ending !== `],"sha256":"${hash.digest('hex')}"}`)
    throw new InputError(`${name} is cut short or was edited. Run its shard again.`);
  const [first, ...rest] = lines;
  const { permlensShard: head } = JSON.parse(`${first}]}`) as { permlensShard: ShardHead };
  if (head.version !== version)
    throw new InputError(
      `${name} was written by PermLens ${head.version}, and this is ${version}. Use one version for all steps.`,
    );
  return { head, blocks: rest.map((line) => JSON.parse(line.replace(/,$/, '')) as ShardBlock) };
}
