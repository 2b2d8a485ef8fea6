import * as vscode from 'vscode';
import type { Problem } from '../../study/findings/grouped';
import type { StudySummary } from '../../study/types';
import { canCompute } from '../../study/computed/wording';

type Fix = readonly [title: string, command: string, ...rest: unknown[]];

const SHOW: Fix = ['Show the tail fit', 'permlens.showTest'];
const REFIT: Fix = ['Re-fit at another threshold…', 'permlens.refit'];
const RESET: Fix = ['Reset this test to the default fit', 'permlens.reset'];
const ALTERNATIVE: Fix = ['Set the alternative…', 'permlens.setAlternative'];
const CALIBRATED: Fix = ['Use the calibrated method for this test', 'permlens.useCalibrated'];
const FOLLOW_FILE: Fix = [
  'Follow the file’s own p-values',
  'permlens.changeSettings',
  { alternative: null, twoSided: null, center: null },
];
const ADD: Fix = ['Add more permutations…', 'permlens.addPermutations'];
const DESIGN: Fix[] = [
  ['Set the group sizes…', 'permlens.changeSettings', 'groupSizes'],
  ['Set the number of pairs…', 'permlens.changeSettings', 'pairs'],
];
const COMPUTE: Fix = ['Compute from Raw Data…', 'permlens.computeFromRawData'];
const SETTINGS: Fix = ['Change how the file is read…', 'permlens.changeSettings'];

function reportedFixes({ info }: StudySummary): Fix[] {
  if (info.hasNull)
    return [
      SHOW,
      ['Copy the refined p-value', 'permlens.copyPValue'],
      ['Export the table with refined p-values…', 'permlens.export'],
    ];
  return [
    ['Attach permutation statistics…', 'permlens.attachNull'],
    COMPUTE,
    ...(info.snippets?.length ? [['Copy code that exports the null', 'permlens.copySnippet'] as const] : []),
    ['Set the number of permutations…', 'permlens.changeSettings', 'permutations'],
    ...(info.snippets ? [] : [['Say where these p-values come from…', 'permlens.changeSettings', 'pKind'] as const]),
    ['Copy the bound to report instead', 'permlens.copyPValue'],
  ];
}

function fixesFor({ code, test, status }: Problem, summary: StudySummary): Fix[] {
  switch (code) {
    case 'zero-p':
    case 'floor-p':
      return reportedFixes(summary);
    case 'underflow-p':
      return [
        ['Copy the bound to report instead', 'permlens.copyPValue'],
        ['Say that these are permutation p-values…', 'permlens.changeSettings', 'pKind'],
      ];
    case 'unconstrained-zero':
      return [['Show both fits', 'permlens.showTest'], REFIT, ['Compare methods', 'permlens.compareMethods']];
    case 'not-refined':
      if (status === 'too_few') return [SHOW];
      return status === 'discrete'
        ? [CALIBRATED]
        : [['Use the Gamma approximation for this test', 'permlens.useGamma'], CALIBRATED, REFIT];
    case 'assumed-sample-size':
      return [['Set the sample size…', 'permlens.setSampleSize']];
    case 'off-centre-null':
      return [ALTERNATIVE, ["Centre each test on its null's mean", 'permlens.changeSettings', { center: 'mean' }]];
    case 'skewed-null':
      return [
        ['Double the smaller tail, as SciPy and vegan do', 'permlens.changeSettings', { twoSided: 'doubled' }],
        ['Keep counting by distance from the centre', 'permlens.changeSettings', { twoSided: 'absolute' }],
      ];
    case 'p-mismatch':
      return [
        ...((summary.chosen.alternative ?? summary.chosen.twoSided ?? summary.chosen.center) === undefined
          ? []
          : [FOLLOW_FILE]),
        ALTERNATIVE,
        SETTINGS,
      ];
    case 'repeated-permutations':
      return summary.settings.groupSizes === undefined && summary.settings.pairs === undefined ? DESIGN : [];
    case 'design-too-small':
      return [['Choose another adjustment…', 'permlens.changeSettings', 'adjust'], ...DESIGN];
    case 'can-enumerate':
      return [['Say whether the null is a full enumeration…', 'permlens.changeSettings', 'exact']];
    case 'design-floor':
      return [SHOW];
    case 'not-computed':
      return [
        ['Name the block column…', 'permlens.changeSettings', 'blockColumn'],
        ['Detach the raw data', 'permlens.detachRawData'],
      ];
    case 'fragile-call':
      return [COMPUTE, SHOW, ['Export the fragile tests to run again…', 'permlens.exportFragile'], ADD];
    case 'partial-family':
      return [['Count the missing tests as p = 1…', 'permlens.setFamilySize'], ADD];
    case 'orphaned-study-file':
      return [['Take the study file back…', 'permlens.locate']];
    case 'contradicts-counts':
    case 'far-extrapolation':
      return [SHOW, CALIBRATED, COMPUTE];
    case 'refit-data-changed':
      if (test === undefined)
        return [
          ['Keep the re-fit of all tests for the new data', 'permlens.refitAll', {}],
          ['Reset all tests', 'permlens.resetAll'],
        ];
      return [['Keep this re-fit for the new data', 'permlens.refit', {}], REFIT, RESET];
    case 'refit-test-gone':
      return [['Remove this re-fit from the study file', 'permlens.forgetRefit', test]];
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
  const all: Fix[] = problem.more ? [['See them all in the overview', 'permlens.openOverview']] : [];
  return [...fixesFor(problem, summary).filter((fix) => fix !== COMPUTE || canCompute(summary)), ...all].map(
    ([title, command, ...rest]) =>
      Object.assign(new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix), {
        diagnostics: [diagnostic],
        command: { title, command, arguments: [target, ...rest] },
      }),
  );
}
