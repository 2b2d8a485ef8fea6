import * as vscode from 'vscode';
import { canCompute } from '../../study/computed/wording';
import {
  ADD,
  ALTERNATIVE,
  ATTACH,
  CALIBRATE,
  COMPUTE,
  FAMILY_SIZE,
  GROUP_SIZES,
  PERMUTATIONS,
  REFIT,
  RESET,
  TAKE_BACK,
} from '../../study/detail/actions';
import type { Problem } from '../../study/findings/grouped';
import type { StudySummary } from '../../study/types';

interface Fix {
  readonly label: string;
  readonly command: string;
  readonly argument?: unknown;
}

const fix = (label: string, command: string, argument?: unknown): Fix => ({ label, command, argument });
const setting = (label: string, argument?: unknown): Fix => fix(label, 'changeSettings', argument);

const COPY = fix('Copy the sentence to report', 'copyPValue');
const SHOW = fix('Show this test', 'showTest');
const SETTINGS = setting('Change how the file is read…');

function withoutNull({ info }: StudySummary): Fix[] {
  return [
    ATTACH,
    ...(info.snippets?.length ? [fix('Copy code that saves the null', 'copySnippet')] : []),
    PERMUTATIONS,
    ...(info.snippets ? [] : [setting('Say where these p-values come from…', 'pKind')]),
  ];
}

function mismatchFixes({ chosen }: StudySummary): Fix[] {
  const follow = setting('Follow the file’s own p-values', { alternative: null, twoSided: null, center: null });
  return [
    ...((chosen.alternative ?? chosen.twoSided ?? chosen.center) === undefined ? [] : [follow]),
    ALTERNATIVE,
    SETTINGS,
  ];
}

/** The first is the one to recommend. */
function fixesFor({ code, test, index, wantsCalibrating }: Problem, summary: StudySummary): Fix[] {
  const onTest = (...fixes: Fix[]): Fix[] => (index === undefined ? [] : fixes);
  const hasDesign = (summary.settings.groupSizes ?? summary.settings.pairs) !== undefined;
  switch (code) {
    case 'zero-p':
    case 'floor-p':
      return summary.info.hasNull
        ? [COPY, SHOW, fix('Export the table with refined p-values…', 'export')]
        : [COPY, ...withoutNull(summary), COMPUTE];
    case 'no-null':
      return [...withoutNull(summary), COMPUTE];
    case 'underflow-p':
      return [COPY, setting('Say that these are permutation p-values…', 'pKind')];
    case 'unconstrained-zero':
    case 'design-floor':
      return onTest(COPY, SHOW);
    case 'not-refined':
      return wantsCalibrating ? [CALIBRATE] : onTest(SHOW);
    case 'assumed-sample-size':
      return [GROUP_SIZES];
    case 'off-centre-null':
      return [ALTERNATIVE, setting("Centre each test on its null's mean", { center: 'mean' })];
    case 'skewed-null':
      return [
        setting('Double the smaller tail, as SciPy and vegan do', { twoSided: 'doubled' }),
        setting('Keep counting by distance from the centre', { twoSided: 'absolute' }),
      ];
    case 'p-mismatch':
      return mismatchFixes(summary);
    case 'repeated-permutations':
      return hasDesign ? [] : [GROUP_SIZES];
    case 'design-too-small':
      return [setting('Choose another adjustment…', 'adjust'), GROUP_SIZES];
    case 'can-enumerate':
      return [setting('Say whether the null is a full enumeration…', 'exact')];
    case 'not-computed':
      return [setting('Name the block column…', 'blockColumn'), fix('Detach the raw data', 'detachRawData')];
    case 'fragile-call':
      return [COMPUTE, fix('Export the fragile tests to run again…', 'exportFragile'), ADD, COPY];
    case 'partial-family':
      return [FAMILY_SIZE, ADD];
    case 'orphaned-study-file':
      return [TAKE_BACK];
    case 'contradicts-counts':
      return [CALIBRATE, ...(hasDesign ? [GROUP_SIZES] : []), SHOW];
    case 'far-extrapolation':
      return [...onTest(COPY), COMPUTE];
    case 'refit-data-changed':
      return test === undefined
        ? [fix('Keep the re-fit of all tests for the new data', 'refitAll', {}), fix('Reset all tests', 'resetAll')]
        : [fix('Keep this re-fit for the new data', 'refit', {}), REFIT, RESET];
    case 'refit-test-gone':
      return [fix('Remove this re-fit from the study file', 'forgetRefit', test)];
    case 'doubtful-file':
    case 'zero-guard-exhausted':
      return [SETTINGS];
    case 'bad-test':
    case 'unclear-ties':
    case 'missing-values':
      return [];
  }
}

/** Commands only: a quick fix never edits a result file. */
export function quickFixes(
  problem: Problem,
  diagnostic: vscode.Diagnostic,
  uri: vscode.Uri,
  summary: StudySummary,
): vscode.CodeAction[] {
  const target = { uri, indices: problem.index === undefined ? [] : [problem.index], version: summary.version };
  const isCapped = problem.tests !== undefined && problem.index !== undefined;
  const fixes = [
    ...fixesFor(problem, summary),
    ...(isCapped ? [fix('See them all in the overview', 'openOverview')] : []),
  ];
  return fixes
    .filter((each) => each !== COMPUTE || canCompute(summary))
    .map(({ label, command, argument }) =>
      Object.assign(new vscode.CodeAction(label, vscode.CodeActionKind.QuickFix), {
        diagnostics: [diagnostic],
        command: { title: label, command: `permlens.${command}`, arguments: [target, argument] },
      }),
    );
}
