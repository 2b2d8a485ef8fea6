import path from 'node:path';
import { inputFailure } from '../study/failure';
import { mergeShards } from '../study/shards/merge';
import { formatOf, type OutputFlags, writeResults } from './output';

/** Returns the exit code. */
export async function mergeCommand(shards: readonly string[], flags: OutputFlags): Promise<number> {
  if (formatOf(flags) === 'html')
    throw inputFailure('The report plots the permuted statistics, which shards do not hold. Choose a table format.');
  return writeResults(await mergeShards(shards.map((shard) => path.resolve(shard))), flags);
}
