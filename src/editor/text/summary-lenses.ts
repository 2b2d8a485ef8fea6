import path from 'node:path';
import * as vscode from 'vscode';
import { ATTACH, CHANGE_TEST, GO_ON, UNREACHABLE_STEPS } from '../../present/actions';
import { wantsNull } from '../../present/summary/at-limit';
import { describeStop, summaryLabel } from '../../present/summary/describe-study';
import type { StudySummary } from '../../present/summary/summary';
import { computedTests, describeComputed } from '../../present/wording/computed';
import { formatCount, plural } from '../../study/notation';
import { plain, shorten } from '../plain-text';
import { isUnrelated, summaryOf } from '../session/states';
import type { Session } from '../types';

type Entry = readonly [title: string, command: string, tooltip?: string, argument?: unknown];

function readyEntries(summary: StudySummary, progress: number): (Entry | false)[] {
  const { info, phase, counts, notes, isPaused } = summary;
  const step = summary.steps.at(0);
  const reading = [`${info.format}, ${info.layout}.`, ...notes, 'Click to change how it is read and fitted.'].join(
    '\n',
  );
  return [
    [`PermLens: ${summaryLabel(summary)}`, 'permlens.changeSettings', reading],
    isPaused === true && [`${describeStop(summary)}: ${GO_ON.label}`, 'permlens.reanalyze', 'What is done is kept'],
    phase === 'fitting' &&
      !isPaused && [
        `${summary.isComputing ? `computing, ${formatCount(summary.pending)} left` : `fitting, ${Math.floor(100 * progress)}%`}: Cancel`,
        'permlens.cancel',
      ],
    phase === 'bounding' && [
      `upper bounds, ${Math.floor(100 * progress)}%: Turn off`,
      'permlens.changeSettings',
      'For this file',
      { bounds: false },
    ],
    step !== undefined && [step.label, `permlens.${step.command}`, step.hint, step.argument],
    wantsNull(summary) && counts.byFinding['underflow-p'] === undefined && [ATTACH.label, 'permlens.attachNull'],
    ['Overview', 'permlens.openOverview', 'All tests in a table, with plots and exports'],
    counts.refitted > 0 && [
      `${counts.refitted} re-fitted: Reset all`,
      'permlens.resetAll',
      `Take back the re-fits of ${plural(counts.refitted, 'test')}`,
    ],
    ...computedTests(summary).map((test): Entry => [
      `Test: ${test}`,
      'permlens.changeSettings',
      `${describeComputed(test)}\nClick to change that.`,
      CHANGE_TEST.argument,
    ]),
  ];
}

function entries({ state }: Session): (Entry | false)[] {
  if (state.kind === 'ready') return readyEntries(state.summary, state.progress);
  if (state.kind === 'reading')
    return [
      ['PermLens: reading…', ''],
      ['Cancel', 'permlens.cancel'],
    ];
  if (state.kind === 'cancelled')
    return [
      ['PermLens: cancelled', ''],
      ['Analyse again', 'permlens.reanalyze'],
    ];
  const { failure } = state;
  const message = `PermLens: ${shorten(failure.kind === 'ambiguous' ? failure.question.prompt : failure.message, 130)}`;
  switch (failure.kind) {
    case 'unrecognized':
      return [];
    case 'incomplete':
      return [['PermLens: waiting for the rest of this file', 'permlens.showLog', failure.message]];
    case 'ambiguous':
      return [
        [message, 'permlens.answerQuestion', failure.message],
        ['Choose…', 'permlens.answerQuestion'],
      ];
    case 'companion':
      return [
        [
          failure.role === 'null' ? 'PermLens: Attach permutation statistics…' : 'PermLens: Attach observed values…',
          'permlens.attachNull',
          failure.message,
        ],
      ];
    case 'unreachable':
      return [
        [message, 'permlens.locate', failure.message],
        [UNREACHABLE_STEPS[failure.reason], 'permlens.locate'],
        ['Settings…', 'permlens.changeSettings'],
      ];
    default:
      return [
        [message, 'permlens.showLog', failure.message],
        ['Try again', 'permlens.reanalyze'],
        ['Settings…', 'permlens.changeSettings'],
      ];
  }
}

/** The lenses at the top of a file: how it was read, or what stands in the way. */
export function summaryCommands(session: Session): vscode.Command[] {
  const unsaved: Entry | false = session.hasUnsavedChanges && [
    'Changes not saved: Try again',
    'permlens.reanalyze',
    'The study file could not be written.',
  ];
  const orphan: Entry | false = session.orphan !== undefined &&
    !isUnrelated(session.state) && [
      `Take back ${path.basename(session.orphan)}…`,
      'permlens.locate',
      'This study file has lost its result file.',
    ];
  const family = summaryOf(session)?.family?.path;
  const toFamily =
    family && family !== session.uri.fsPath
      ? [{ title: 'Family overview', command: 'permlens.openOverview', arguments: [vscode.Uri.file(family)] }]
      : [];
  const own = [...entries(session), orphan, unsaved]
    .filter((entry) => entry !== false)
    .map(([title, command, tooltip, ...rest]) => ({
      title: plain(title),
      command,
      tooltip,
      arguments: [session.uri, ...rest],
    }));
  return [...own, ...toFamily];
}
