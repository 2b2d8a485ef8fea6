export const EXPORT_FORMATS = ['table', 'json', 'csv', 'tsv', 'html', 'fragile', 'methods'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportOptions {
  /** Holds report.js and report.css, which the HTML report embeds. */
  readonly distFolder: string;
  /** For CSV and TSV. `brief` adds only what to report, and the grade. */
  readonly columns?: 'all' | 'brief';
}
