import type { Status } from '../../engine/test-fit';
import type { StudySummary, TestResult } from '../types';

const MENDED: readonly Status[] = ['discrete', 'no_threshold', 'gof_reject', 'fit_failed'];

const fitsOneCurve = ({ settings: { method } }: StudySummary): boolean => method === 'gpd' || method === 'gamma';

/** Whether the calibrated method for the whole file would refine a test that the file's own method could not. */
export const wantsCalibrating = ({ status, refit }: TestResult, summary: StudySummary): boolean =>
  MENDED.includes(status) && !refit && fitsOneCurve(summary);

export const offersCalibrating = (summary: StudySummary): boolean =>
  summary.warned['not-refined'] !== undefined &&
  fitsOneCurve(summary) &&
  MENDED.some((status) => summary.counts.byStatus[status]);
