import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Dataset } from '../../formats/dataset';
import { batchSizeFor } from '../../formats/decode/matrix';
import { InputError } from '../../formats/errors';
import { FileSet } from '../../formats/io/file-set';
import { findFiles } from '../../formats/io/find-files';
import type { Outcome } from '../computed/types';
import { Results } from '../results/results';
import type { FittedStages } from '../results/stages';
import { Analyzer } from '../run/analyzer';
import { FileSource } from '../source/file-source';
import { planRefits } from '../source/refits';
import { Setup } from '../source/setup';
import { BoundTable, FitTable } from '../tables/fit-table';
import { packedTables, readShard, type ShardHead } from './shard-file';

const MOST_NAMED = 10;

type NamedHead = ShardHead & { readonly name: string };

/** Where files lie may differ from machine to machine. */
const settingsOf = ({ request, document: { settings, refitAll, refits } }: ShardHead): unknown => [
  request.flags,
  settings,
  refitAll,
  refits,
];

function assertSameRun(first: NamedHead, other: NamedHead): void {
  const cause = !isDeepStrictEqual(first.data, other.data)
    ? 'other data'
    : !isDeepStrictEqual(settingsOf(first), settingsOf(other))
      ? 'other settings'
      : first.of !== other.of
        ? `a split into ${other.of}`
        : undefined;
  if (cause) throw new InputError(`${other.name} comes from ${cause} and cannot be merged with ${first.name}.`);
}

function assertComplete(parts: ReadonlySet<number>, of: number): void {
  const missing: number[] = [];
  for (let part = 1; part <= of && missing.length < MOST_NAMED; part++) if (!parts.has(part)) missing.push(part);
  if (missing.length > 0)
    throw new InputError(
      `Of ${of} shards, only ${parts.size} were given. Missing: ${missing.join(', ')}${of - parts.size > missing.length ? ' and more' : ''}.`,
    );
}

/** Tables with room for every test, over a source that has the user's own cells but no null. */
function emptyStages(
  head: ShardHead,
  cells: readonly string[][],
  files: FileSet,
  skipsFarBounds: boolean,
): FittedStages {
  const { count } = head;
  const setup = new Setup({ ...head.request, skipsFarBounds }, head.document);
  const info = { ...head.reading.info, warningSpans: new Map(head.warningSpans) };
  const dataset: Dataset = {
    info,
    count,
    batchSize: batchSizeFor(1),
    ownCells: (from, to) => cells.slice(from, to),
    read() {
      throw new InputError('Shards do not hold the permuted statistics.');
    },
  };
  return {
    source: new FileSource({ ...setup.reading, files }, new Map(), dataset),
    setup,
    settings: setup.settings(info),
    base: { table: new FitTable(count), stack: setup.stack(info), reading: { ...head.reading, info }, repeats: [] },
    refits: { table: new FitTable(count), plan: planRefits(setup.choices, [], String) },
    bounds: new BoundTable(count),
    phase: 'done',
  };
}

/** Joins the shards' tables into those that one run over all tests would have given. `given` are files, patterns or folders. */
export async function mergeShards(
  given: readonly string[],
  analyzer: Analyzer = new Analyzer(),
  skipsFarBounds: boolean = false,
): Promise<Results> {
  const files = new FileSet();
  const heads: NamedHead[] = [];
  const cells: string[][] = [];
  let joined: FittedStages | undefined;
  const found = await Promise.all(given.map((each) => findFiles([each], { path: '', files })));
  for (const { path: file } of found.flat()) {
    const { head, blocks } = await readShard(file);
    const named = { ...head, name: path.basename(file) };
    joined ??= emptyStages(head, cells, files, skipsFarBounds);
    assertSameRun(heads[0] ?? named, named);
    const twin = heads.find(({ part }) => part === head.part);
    if (twin) throw new InputError(`Shard ${head.part} of ${head.of} is given twice: ${twin.name} and ${named.name}.`);
    heads.push(named);
    for (const input of [file, ...head.dependencies]) files.exists(input);
    for (const { from, texts, rows, cells: own } of blocks) {
      for (const [name, table] of packedTables(joined))
        new Uint8Array(table.buffer, table.byteOffset).set(
          Buffer.from(rows[name], 'base64'),
          (from * table.byteLength) / head.count,
        );
      joined.source.tests.addTexts(from, texts);
      own.forEach((row, at) => (cells[from + at] = row));
    }
  }
  if (!joined) throw new InputError('There are no shards to merge.');
  assertComplete(new Set(heads.map(({ part }) => part)), heads[0].of);
  const fitted = new Results(joined);
  const repeats = new Map(
    heads
      .flatMap((head) => head.repeats)
      .reverse()
      .map((each) => [each.length, each]),
  );
  const outcomesIn = (table: keyof ShardHead['outcomes']): Map<number, Outcome> =>
    new Map(heads.flatMap((head) => head.outcomes[table]));
  const plan = planRefits(joined.setup.choices, fitted.tests.ids, (index) => fitted.fingerprint(index));
  const merged = fitted.with({
    base: { ...joined.base, repeats: [...repeats.values()].sort((a, b) => a.length - b.length) },
    refits: { ...joined.refits, plan },
    computed: {
      computation: heads[0].computation,
      hitsAmong: heads.every(({ hitsAmong }) => hitsAmong !== undefined) ? heads[0].hitsAmong : undefined,
      outcomes: outcomesIn('outcomes'),
      refitted: outcomesIn('refitted'),
    },
  });
  // Which calls are near the cutoff shows only now. Computing them needs the files that the shards read.
  const canSettle = merged.stages.setup.computes && (await analyzer.findsSameFiles(merged, heads[0].data));
  return canSettle ? analyzer.settleAlone(merged) : merged.adjustedAlone();
}
