import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Dataset, pathsOf } from '../../formats/dataset';
import { batchSizeFor } from '../../formats/decode/matrix';
import { InputError } from '../../formats/errors';
import { FileSet } from '../../formats/io/file-set';
import { findFiles } from '../../formats/io/find-files';
import type { RepeatCounts } from '../findings/design-findings';
import { planRefits } from '../refits';
import { Results } from '../results';
import { FitTable } from '../run/fit-table';
import { FileSource } from '../run/file-source';
import { Setup } from '../setup';
import { readShard, type ShardHead } from './shard-file';
import { ComputedTests } from '../computed/computed-tests';
import type { Outcome } from '../computed/types';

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

function assertComplete(names: ReadonlyMap<number, string>, of: number): void {
  const missing: number[] = [];
  for (let part = 1; part <= of && missing.length < MOST_NAMED; part++) if (!names.has(part)) missing.push(part);
  if (missing.length > 0)
    throw new InputError(
      `Of ${of} shards, only ${names.size} were given. Missing: ${missing.join(', ')}${of - names.size > missing.length ? ' and more' : ''}.`,
    );
}

/** Results with room for every test, over a source that has the user's own cells but no null. */
function emptyResults(
  head: ShardHead,
  cells: readonly string[][],
  repeats: readonly RepeatCounts[],
  files: FileSet,
): Results {
  const setup = new Setup(head.request, head.document);
  const info = { ...head.reading.info, warningSpans: new Map(head.warningSpans) };
  const dataset: Dataset = {
    info,
    count: head.count,
    batchSize: batchSizeFor(1),
    ownCells: (from, to) => cells.slice(from, to),
    read() {
      throw new InputError('Shards do not hold the permuted statistics.');
    },
  };
  const source = new FileSource({ ...setup.reading, files }, new Map(), dataset);
  return new Results(source, setup, {
    table: FitTable.allocate(head.count),
    stack: setup.stack(info),
    reading: { ...head.reading, info },
    repeats,
  });
}

/** The results that one run over all tests would have given. `given` are files, patterns or folders. */
export async function mergeShards(given: readonly string[]): Promise<Results> {
  const files = new FileSet();
  const names = new Map<number, string>();
  const cells: string[][] = [];
  const repeats: RepeatCounts[] = [];
  const outcomes = new Map<number, Outcome>();
  let merged: { readonly first: NamedHead; readonly results: Results; readonly refits: FitTable } | undefined;
  const found = await Promise.all(given.map((each) => findFiles([each], { path: '', files })));
  for (const { path: file } of found.flat()) {
    const { head, blocks } = await readShard(file);
    const named = { ...head, name: path.basename(file) };
    const { first, results, refits } = (merged ??= {
      first: named,
      results: emptyResults(head, cells, repeats, files),
      refits: FitTable.allocate(head.count),
    });
    assertSameRun(first, named);
    if (names.has(head.part))
      throw new InputError(
        `Shard ${head.part} of ${head.of} is given twice: ${names.get(head.part)} and ${named.name}.`,
      );
    names.set(head.part, named.name);
    repeats.push(...head.repeats.filter((own) => repeats.every(({ length }) => length !== own.length)));
    repeats.sort((a, b) => a.length - b.length);
    for (const [index, outcome] of head.outcomes) outcomes.set(index, outcome);
    // So that no export overwrites them.
    for (const input of [file, ...pathsOf(head.request.companion), ...(head.request.added ?? [])]) files.exists(input);
    const { rawData } = results.setup.reading;
    for (const input of rawData ? [rawData.data, rawData.labels] : []) files.exists(input);
    for (const { from, texts, rows, cells: own } of blocks) {
      const unpack = (target: Float64Array, text: string): void =>
        new Uint8Array(target.buffer).set(Buffer.from(text, 'base64'), (from * target.byteLength) / head.count);
      unpack(results.base.table.rows, rows.fits);
      unpack(refits.rows, rows.refits);
      unpack(results.tests.numbers.tests, rows.tests);
      unpack(results.tests.numbers.reported, rows.reported);
      results.tests.addTexts(from, texts);
      own.forEach((row, at) => (cells[from + at] = row));
    }
  }
  if (!merged) throw new InputError('There are no shards to merge.');
  const { first, results, refits } = merged;
  assertComplete(names, first.of);
  results.complete(
    planRefits(results.setup.choices, results.tests.ids, (index) => results.fingerprint(index)),
    refits,
  );
  results.computed = new ComputedTests(outcomes, first.computation);
  results.adjust();
  results.advance('done');
  return results;
}
