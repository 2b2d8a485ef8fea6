import path from 'node:path';
import { checkExportPath } from '../present/export/write-export';
import { inputFailure } from '../study/failure';
import { Analyzer } from '../study/run/analyzer';
import { singleRunOptions } from '../study/run/jobs';
import { mergeShards } from '../study/shards/merge';
import { formatOf, type OutputFlags, writeResults } from './output';

/** Returns the exit code. */
export async function mergeCommand(shards: readonly string[], flags: OutputFlags): Promise<number> {
  if (formatOf(flags) === 'html')
    throw inputFailure('The report plots the permuted statistics, which shards do not hold. Choose a table format.');
  if (flags.out) checkExportPath({ path: shards[0], dependencies: shards }, flags.out);
  const analyzer = new Analyzer(singleRunOptions());
  return writeResults(
    await mergeShards(
      shards.map((shard) => path.resolve(shard)),
      analyzer,
      formatOf(flags) === 'json',
    ),
    flags,
  );
}
