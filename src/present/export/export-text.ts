import type { Analysis } from '../../study/results/types';
import { printable } from '../inert-text';
import { exportDelimited, exportFragile } from './delimited';
import type { ExportFormat, ExportOptions } from './formats';
import { exportJson } from './json';
import { methodsText } from './methods';
import { exportReport } from './report';
import { exportTable } from './table';

const CHUNK_LENGTH = 1 << 16;

const WRITERS: Readonly<Record<ExportFormat, (analysis: Analysis, options: ExportOptions) => Iterable<string>>> = {
  table: exportTable,
  json: exportJson,
  csv: (analysis, { columns }) => exportDelimited(analysis, ',', columns === 'brief'),
  tsv: (analysis, { columns }) => exportDelimited(analysis, '\t', columns === 'brief'),
  html: exportReport,
  fragile: exportFragile,
  methods: (analysis) =>
    methodsText(analysis)
      .split('\n')
      .map((line) => `${printable(line)}\n`),
};

/** A finished analysis as text, in chunks, so that no output is ever held whole. */
export function* exportText(analysis: Analysis, format: ExportFormat, options: ExportOptions): Iterable<string> {
  let chunk = '';
  for (const piece of WRITERS[format](analysis, options)) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk) yield chunk;
}
