import path from 'node:path';
import { checkExportPath, writeOutput } from '../study/export/write-export';
import { FailureError } from '../study/failure';
import { Analyzer, type RunObserver } from '../study/run/analyzer';
import { defaultJobs } from '../study/run/jobs';
import { StudyAnalyzer } from '../study/run/study-analyzer';
import type { StudyRequest } from '../study/setup';
import { analyzeShard } from '../study/shards/analyze-shard';
import type { Shard } from '../study/shards/shard';
import { shardText } from '../study/shards/shard-file';
import { companionFrom } from '../study/study-file/choices';
import { findOrphan } from '../study/study-file/orphans';
import { settingsFromFlags } from './flags';
import { formatOf, type OutputFlags, writeResults } from './output';
import { writeToStdout } from './stdout';

export interface AnalyzeFlags extends OutputFlags, Record<string, unknown> {
  readonly observed?: readonly string[];
  readonly null?: readonly string[];
  readonly addNull?: readonly string[];
  readonly data?: string;
  readonly labels?: string;
  readonly shard?: Shard;
  readonly jobs?: number;
}

const CLEAR_LINE = '\r\x1b[K';
const EXIT_CODES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

function terminalProgress(): RunObserver['onProgress'] {
  let next = performance.now() + 500;
  return ({ isComputing }, phase, shareDone) => {
    if (performance.now() < next) return;
    next = performance.now() + 200;
    process.stderr.write(
      `${CLEAR_LINE}${isComputing ? 'Computing' : phase === 'fitting' ? 'Fitting' : 'Bounding'} ${Math.floor(100 * shareDone)}%`,
    );
  };
}

async function withProgress<T>(run: (observer: RunObserver) => Promise<T>): Promise<T> {
  const onProgress = process.stderr.isTTY ? terminalProgress() : undefined;
  return run({ onProgress }).finally(() => onProgress && process.stderr.write(CLEAR_LINE));
}

const resolved = (files: readonly string[] = []): string[] => files.map((file) => path.resolve(file));

function rawDataOf({ data, labels, method = 'computed' }: AnalyzeFlags): StudyRequest['rawData'] {
  if (data === undefined && labels === undefined) return undefined;
  if (data !== undefined && labels !== undefined && method === 'computed')
    return { data: path.resolve(data), labels: path.resolve(labels) };
  throw new FailureError({ kind: 'input', message: '--data and --labels go together, and with --method computed.' });
}

async function toRequest(files: readonly string[], flags: AnalyzeFlags): Promise<StudyRequest> {
  const [file, ...others] = resolved(files);
  const rawData = rawDataOf(flags);
  return {
    path: file,
    others,
    flags: settingsFromFlags(rawData ? { ...flags, method: 'computed' } : flags),
    rawData,
    companion: companionFrom('null', resolved(flags.null)) ?? companionFrom('observed', resolved(flags.observed)),
    added: resolved(flags.addNull),
    orphan: others.length > 0 ? undefined : await findOrphan(file),
  };
}

/** Removes its temporary files however the process ends. */
function cleanedUp<T extends { dispose(): void }>(analyzer: T): T {
  process.once('exit', () => analyzer.dispose());
  for (const [signal, code] of Object.entries(EXIT_CODES)) process.once(signal, () => process.exit(code));
  return analyzer;
}

/** Returns the exit code. */
export async function analyzeCommand(files: readonly string[], flags: AnalyzeFlags): Promise<number> {
  const { shard, out } = flags;
  const format = formatOf(flags);
  // These two formats show grades, which need the bounds.
  const request = await toRequest(
    files,
    format === 'html' || format === 'fragile' ? { bounds: true, ...flags } : flags,
  );
  const inputs = {
    path: request.path,
    dependencies: resolved([
      ...files,
      ...(flags.null ?? flags.observed ?? []),
      ...(flags.addNull ?? []),
      ...Object.values({ ...request.rawData }),
    ]),
  };
  if (out) checkExportPath(inputs, out);
  const options = {
    jobs: flags.jobs ?? defaultJobs(),
    workerScript: path.join(__dirname, 'fit-worker.js'),
    runsOnce: true,
  };
  if (!shard) {
    const analyzer = cleanedUp(new StudyAnalyzer(options));
    return writeResults(await withProgress((observer) => analyzer.analyze(request, observer)), flags);
  }
  if (format !== 'json' && (flags.format || format !== 'table'))
    throw new FailureError({
      kind: 'input',
      message: 'A shard is always JSON. Choose the format in "permlens merge".',
    });
  const analyzer = cleanedUp(new Analyzer(options));
  const results = await withProgress((observer) => analyzeShard(analyzer, request, shard, observer));
  if (out) writeOutput({ ...inputs, dependencies: [...analyzer.stamps.keys()] }, out, shardText(results, shard));
  else await writeToStdout(shardText(results, shard));
  return 0;
}
