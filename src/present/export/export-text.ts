import type { Analysis } from '../../study/results/types';
import { exportDelimited, exportFragile } from './delimited';
import type { ExportAssets, ExportFormat } from './formats';
import { exportJson } from './json';
import { exportReport } from './report';
import { exportTable } from './table';

const CHUNK_LENGTH = 1 << 16;

const WRITERS: Readonly<Record<ExportFormat, (analysis: Analysis, assets: ExportAssets) => Iterable<string>>> = {
  table: exportTable,
  json: exportJson,
  csv: (analysis) => exportDelimited(analysis, ','),
  tsv: (analysis) => exportDelimited(analysis, '\t'),
  html: exportReport,
  fragile: exportFragile,
};

/** A finished analysis as text, in chunks, so that no output is ever held whole. */
export function* exportText(analysis: Analysis, format: ExportFormat, assets: ExportAssets): Iterable<string> {
  let chunk = '';
  for (const piece of WRITERS[format](analysis, assets)) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}
