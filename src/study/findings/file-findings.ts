import type { DatasetInfo } from '../../formats/dataset';
import type { Finding } from '../types';

interface FileFacts {
  readonly ofFamily: readonly Finding[];
  readonly ofDesign: readonly Finding[];
  readonly ofRawData: readonly Finding[];
  readonly orphan?: string;
  readonly warnings: readonly string[];
  readonly spans: DatasetInfo['warningSpans'];
  readonly mismatch?: string;
  readonly goneRefits: readonly string[];
  readonly refitAllOutdated: boolean;
  readonly guardExhausted: boolean;
}

/** Findings that belong to no test. */
export function fileFindings({
  ofFamily,
  ofDesign,
  ofRawData,
  orphan,
  warnings,
  spans,
  mismatch,
  goneRefits,
  refitAllOutdated,
  guardExhausted,
}: FileFacts): Finding[] {
  const findings = warnings.map((message): Finding => ({
    code: 'doubtful-file',
    severity: 'warning',
    message,
    span: spans?.get(message),
  }));
  findings.unshift(...ofFamily, ...ofDesign, ...ofRawData);
  if (orphan) {
    const message = `${orphan} has lost its result file. If that is this file, its settings and re-fits are not in force: take it back with "Locate a Moved File", or rename it. If not, delete it.`;
    findings.push({ code: 'orphaned-study-file', severity: 'warning', message });
  }
  if (mismatch) findings.push({ code: 'p-mismatch', severity: 'warning', message: mismatch });
  for (const test of goneRefits) {
    const message = 'The study file holds a re-fit of this test, which is no longer in the file. The entry is kept.';
    findings.push({ code: 'refit-test-gone', severity: 'warning', message, test });
  }
  if (refitAllOutdated) {
    const message =
      'The data have changed since all tests were re-fitted. The re-fit still applies: check it, or reset it.';
    findings.push({ code: 'refit-data-changed', severity: 'warning', message });
  }
  if (guardExhausted) {
    const message =
      'The shared zero guard widened the margin as far as it may, and some p-values are still below 2.2e-308.';
    findings.push({ code: 'zero-guard-exhausted', severity: 'warning', message });
  }
  return findings;
}
