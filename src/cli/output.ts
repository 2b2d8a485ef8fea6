import path from 'node:path';
import { exportText } from '../present/export/export-text';
import { EXPORT_FORMATS, type ExportFormat, type ExportOptions } from '../present/export/formats';
import { readingLines } from '../present/export/table';
import { printable } from '../present/inert-text';
import { describeOutcome } from '../present/summary/describe-study';
import { summarize } from '../present/summary/summary';
import { inputFailure } from '../study/failure';
import { plural } from '../study/notation';
import type { Analysis } from '../study/results/types';
import { writeToFile } from './out-file';
import { writeToStdout } from './stdout';

export interface OutputFlags {
  readonly format?: ExportFormat;
  readonly columns?: ExportOptions['columns'];
  readonly out?: string;
  readonly strict?: boolean;
}

export const formatNamedBy = (out: string = ''): ExportFormat | undefined =>
  EXPORT_FORMATS.find((name) => out.toLowerCase().endsWith(`.${name}`));

const PLAIN_TEXT = ['', '.txt', '.log', '.out'];

/** Refuses an extension that would mislabel what is written. */
export function formatOf({ format, columns, out = '' }: OutputFlags): ExportFormat {
  const extension = path.extname(out).toLowerCase();
  const chosen =
    format ?? formatNamedBy(out) ?? (PLAIN_TEXT.includes(extension) ? (columns ? 'csv' : 'table') : undefined);
  if (!chosen)
    throw inputFailure(
      `Cannot write ${out}: PermLens writes no ${extension} files. End its name in .csv, .tsv, .json, .html or .txt, or give --format.`,
    );
  if (columns && chosen !== 'csv' && chosen !== 'tsv')
    throw inputFailure(`--columns is for csv and tsv, not for ${chosen}.`);
  return chosen;
}

/** CSV has no place for findings about the file as a whole, and nobody should miss that there are any. */
function mentionWarnings(results: Analysis): void {
  const { warnings } = summarize(results).counts;
  if (warnings > 0) console.error(`permlens: ${plural(warnings, 'warning')}; --format table or json lists them.`);
}

/** Returns the exit code. */
export async function writeResults(results: Analysis, flags: OutputFlags): Promise<number> {
  const [format, options] = [formatOf(flags), { distFolder: __dirname, columns: flags.columns }];
  const summary = summarize(results);
  if (flags.out) {
    await writeToFile(results.study, flags.out, exportText(results, format, options));
    for (const line of [...readingLines(summary), describeOutcome(summary)]) console.error(printable(line));
  } else await writeToStdout(exportText(results, format, options));
  if (flags.out || !['table', 'json', 'html'].includes(format)) mentionWarnings(results);
  return flags.strict && summary.counts.warnings > 0 ? 1 : 0;
}
