export const EXPORT_FORMATS = ['table', 'json', 'csv', 'tsv', 'html', 'fragile'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export interface ExportAssets {
  /** Holds report.js and report.css, which the HTML report embeds. */
  readonly distFolder: string;
}
