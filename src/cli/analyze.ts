import { checkExportPath } from '../present/export/write-export';
import { inputFailure } from '../study/failure';
import { StudyAnalyzer } from '../study/family/study-analyzer';
import { tryAuto } from '../study/family/try-auto';
import { Analyzer } from '../study/run/analyzer';
import { singleRunOptions } from '../study/run/jobs';
import type { RunObserver } from '../study/run/pipeline';
import { analyzeShard } from '../study/shards/analyze-shard';
import { shardText } from '../study/shards/shard-file';
import { type NamedFiles, pathsIn, requestFor } from '../study/source/named-request';
import type { StudyRequest } from '../study/source/setup';
import type { Shard } from '../study/source/shard';
import { settingsFromFlags } from './flags';
import { writeToFile } from './out-file';
import { formatNamedBy, formatOf, type OutputFlags, writeResults } from './output';
import { namesStandardInput, STANDARD_INPUT, withStandardInput } from './stdin';
import { writeToStdout } from './stdout';

export interface AnalyzeFlags extends OutputFlags, NamedFiles, Record<string, unknown> {
  readonly shard?: Shard;
  readonly jobs?: number;
}

const CLEAR_LINE = '\r\x1b[K';

function terminalProgress(): RunObserver['onProgress'] {
  let next = performance.now() + 500;
  return ({ stages: { isComputing, phase } }, shareDone) => {
    if (performance.now() < next) return;
    next = performance.now() + 200;
    process.stderr.write(
      `${CLEAR_LINE}${isComputing ? 'Computing' : phase === 'fitting' ? 'Fitting' : 'Bounding'} ${Math.floor(100 * shareDone)}%`,
    );
  };
}

export async function withProgress<T>(run: (observer: RunObserver) => Promise<T>): Promise<T> {
  const onProgress = process.stderr.isTTY ? terminalProgress() : undefined;
  return run({ onProgress }).finally(() => onProgress && process.stderr.write(CLEAR_LINE));
}

export async function toRequest(files: readonly string[], flags: AnalyzeFlags): Promise<StudyRequest> {
  // These show grades, which need the bounds.
  const needsBounds = !flags.shard && (['html', 'fragile'].includes(formatOf(flags)) || flags.columns === 'brief');
  const settings = settingsFromFlags(needsBounds ? { bounds: true, ...flags } : flags);
  if (!namesStandardInput(files, flags)) return requestFor(files, flags, settings);
  const request = await requestFor(...(await withStandardInput(files, flags)), settings);
  // A study file that lies near the temporary copy has nothing to do with it.
  return { ...request, isPiped: true, orphan: files[0] === STANDARD_INPUT ? undefined : request.orphan };
}

/** Returns the exit code. */
export async function analyzeCommand(files: readonly string[], flags: AnalyzeFlags): Promise<number> {
  const { shard, out } = flags;
  // A shard may have any name that does not promise another format.
  const format = shard ? (flags.format ?? formatNamedBy(out) ?? 'json') : formatOf(flags);
  if (shard && (format !== 'json' || flags.columns))
    throw inputFailure('A shard is always JSON. Choose the format in "permlens merge".');
  const request = await toRequest(files, flags);
  const inputs = { path: request.path, dependencies: [...files, ...pathsIn(flags)] };
  if (out) checkExportPath(inputs, out);
  const options = singleRunOptions(flags.jobs);
  if (!shard) {
    const analyzer = new StudyAnalyzer(options);
    const results = await withProgress((observer) =>
      analyzer.analyze({ ...request, skipsFarBounds: format === 'json' }, observer),
    );
    // Advice is for a reader, and a script should not wait for it.
    const isRead = format === 'table' || format === 'html';
    return writeResults(isRead ? await tryAuto(results, request, new StudyAnalyzer(options)) : results, flags);
  }

  const analyzer = new Analyzer(options);
  const results = await withProgress((observer) => analyzeShard(analyzer, request, shard, observer));
  if (out) await writeToFile(results.study, out, shardText(results, shard));
  else await writeToStdout(shardText(results, shard));
  return 0;
}
