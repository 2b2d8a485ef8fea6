import path from 'node:path';
import { exportText, EXPORT_FORMATS, type ExportFormat } from '../study/export/export-text';
import { checkExportPath, writeExport } from '../study/export/write-export';
import { plural } from '../study/format';
import { Analyzer, type RunObserver } from '../study/run/analyzer';
import { defaultJobs } from '../study/run/jobs';
import type { StudyRequest } from '../study/setup';
import type { Analysis } from '../study/types';
import { settingsFromFlags } from './flags';
import { writeToStdout } from './stdout';

export interface AnalyzeFlags extends Record<string, unknown> {
  readonly observed?: string;
  readonly null?: string;
  readonly format?: ExportFormat;
  readonly out?: string;
  readonly jobs?: number;
  readonly strict?: boolean;
}

const CLEAR_LINE = '\r\x1b[K';

function terminalProgress(): RunObserver['onProgress'] {
  let next = performance.now() + 500;
  return (_results, phase, shareDone) => {
    if (performance.now() < next) return;
    next = performance.now() + 200;
    process.stderr.write(
      `${CLEAR_LINE}${phase === 'fitting' ? 'Fitting' : 'Bounding'} ${Math.floor(100 * shareDone)}%`,
    );
  };
}

function toRequest(file: string, flags: AnalyzeFlags): StudyRequest {
  const role = flags.null === undefined ? 'observed' : 'null';
  const companion = flags[role];
  return {
    path: path.resolve(file),
    flags: settingsFromFlags(flags),
    companion: companion === undefined ? undefined : { role, path: path.resolve(companion) },
  };
}

/** CSV has no place for findings about the file as a whole, and nobody should miss that there are any. */
function mentionWarnings({ summary }: Analysis): void {
  const { warnings } = summary.counts;
  if (warnings > 0) console.error(`permlens: ${plural(warnings, 'warning')}; --format table or json lists them.`);
}

/** Returns the exit code. */
export async function analyzeCommand(file: string, flags: AnalyzeFlags): Promise<number> {
  const format =
    flags.format ?? EXPORT_FORMATS.find((name) => flags.out?.toLowerCase().endsWith(`.${name}`)) ?? 'table';
  // These two formats show grades, which need the bounds.
  const request = toRequest(file, format === 'html' || format === 'fragile' ? { bounds: true, ...flags } : flags);
  if (flags.out)
    checkExportPath({ path: request.path, dependencies: request.companion ? [request.companion.path] : [] }, flags.out);

  const analyzer = new Analyzer({
    jobs: flags.jobs ?? defaultJobs(),
    workerScript: path.join(__dirname, 'fit-worker.js'),
  });
  process.once('exit', () => analyzer.dispose());
  for (const [signal, code] of [
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ] as const)
    process.once(signal, () => process.exit(code));
  const onProgress = process.stderr.isTTY ? terminalProgress() : undefined;
  const results = await analyzer
    .analyze(request, { onProgress })
    .finally(() => onProgress && process.stderr.write(CLEAR_LINE));

  const assets = { distFolder: __dirname };
  if (flags.out) writeExport(results, format, flags.out, assets);
  else await writeToStdout(exportText(results, format, assets));
  if (format === 'csv' || format === 'tsv') mentionWarnings(results);
  return flags.strict && results.summary.counts.warnings > 0 ? 1 : 0;
}
