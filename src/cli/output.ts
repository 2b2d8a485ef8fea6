import { exportText } from '../present/export/export-text';
import { EXPORT_FORMATS, type ExportFormat } from '../present/export/formats';
import { writeExport } from '../present/export/write-export';
import { summarize } from '../present/summary/summary';
import { plural } from '../study/notation';
import type { Analysis } from '../study/results/types';
import { writeToStdout } from './stdout';

export interface OutputFlags {
  readonly format?: ExportFormat;
  readonly out?: string;
  readonly strict?: boolean;
}

export const formatOf = ({ format, out }: OutputFlags): ExportFormat =>
  format ?? EXPORT_FORMATS.find((name) => out?.toLowerCase().endsWith(`.${name}`)) ?? 'table';

/** CSV has no place for findings about the file as a whole, and nobody should miss that there are any. */
function mentionWarnings(results: Analysis): void {
  const { warnings } = summarize(results).counts;
  if (warnings > 0) console.error(`permlens: ${plural(warnings, 'warning')}; --format table or json lists them.`);
}

/** Returns the exit code. */
export async function writeResults(results: Analysis, flags: OutputFlags): Promise<number> {
  const [format, assets] = [formatOf(flags), { distFolder: __dirname }];
  if (flags.out) writeExport(results, format, flags.out, assets);
  else await writeToStdout(exportText(results, format, assets));
  if (format === 'csv' || format === 'tsv') mentionWarnings(results);
  return flags.strict && summarize(results).counts.warnings > 0 ? 1 : 0;
}
