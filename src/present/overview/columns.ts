import type { StudySummary } from '../summary/summary';

const NUMBER_LENGTH = 9;
/** Room for the pencil before a re-fitted test's name. */
const REFIT_MARK_LENGTH = 3;

export const COLUMN_KEYS = [
  'id',
  'source',
  'observed',
  'reported',
  'empirical',
  'p',
  'adjusted',
  'upper',
  'call',
  'how',
] as const;
export type ColumnKey = (typeof COLUMN_KEYS)[number];

export interface TableColumn {
  readonly key: ColumnKey;
  readonly title: string;
  readonly hint: string;
  readonly numeric: boolean;
  /** About how many characters its longest cell has. */
  readonly length: number;
}

/** The columns that have something to say about this file. */
export function tableColumns(summary: StudySummary, longestId: number): TableColumn[] {
  const { info, hasCalls, settings, adjustmentLabel, counts, files } = summary;
  const longestCall = counts.byGrade.fragile ? 'fragile, needs B = 1,000,000' : 'significant';
  const longestOrigin = counts.refitted > 0 ? 're-fitted (default p 1.2e-10),' : 'tail fit, provisional';
  const longestFile = Math.max(...files.map(({ name = '' }) => name.length));
  const hasBounds = hasCalls && (settings.bounds || counts.byFinding['far-extrapolation']);
  const callHint = `Whether the test is significant at ${settings.alpha}, and how firmly`;
  const columns: Record<ColumnKey, [isShown: unknown, title: string, hint: string, textLength?: number]> = {
    id: [true, 'Test', 'The name of the test', longestId + (counts.refitted > 0 ? REFIT_MARK_LENGTH : 0)],
    source: [longestFile, 'File', 'The result file that the test is in', longestFile],
    observed: [info.hasNull, 'Observed', 'The observed statistic'],
    reported: [!info.hasNull, 'Reported p', 'As the file gives it'],
    empirical: [info.hasNull, 'Empirical p', 'From counting permutations alone'],
    p: [true, 'p', '≈ marks a rough estimate far beyond the permutations, ≤ a value that p does not exceed'],
    adjusted: [adjustmentLabel, `${adjustmentLabel} p`, 'Adjusted for multiple testing'],
    upper: [
      hasBounds,
      '95% bound',
      'With 95% confidence, the true p-value is no larger. Report it where p is marked ≈',
    ],
    call: [hasCalls, 'Significance', callHint, longestCall.length],
    how: [true, 'Method', 'How the p-value was obtained', longestOrigin.length],
  };
  return COLUMN_KEYS.flatMap((key) => {
    const [isShown, title, hint, length] = columns[key];
    const width = Math.max(length ?? NUMBER_LENGTH, title.length);
    return isShown ? { key, title, hint, numeric: length === undefined, length: width } : [];
  });
}
