import * as vscode from 'vscode';
import { GO_ON } from '../../present/actions';
import { describeStop } from '../../present/summary/describe-study';
import type { StudySummary } from '../../present/summary/summary';
import { RERUN_OBSTACLES } from '../../present/wording/study';
import { Refusal } from '../refusal';
import { isSettled, requireResults, summaryOf } from '../session/states';
import type { Session } from '../types';

const ATTEMPTS = 3;

/** Waits for the final results, with a way out. Undefined means that the user gave up; a failed analysis throws. */
export async function finishedSummary(session: Session): Promise<StudySummary | undefined> {
  if (!isSettled(session.state)) {
    const options = {
      location: vscode.ProgressLocation.Notification,
      title: 'PermLens: finishing the analysis…',
      cancellable: true,
    };
    const gaveUp = await vscode.window.withProgress(options, (_progress, token) =>
      Promise.race([
        session.settled().then(() => false),
        new Promise((resolve) => token.onCancellationRequested(() => resolve(true))),
      ]),
    );
    if (gaveUp) return undefined;
  }
  const summary = summaryOf(session);
  if (summary?.isPaused) {
    const wayOut = { label: GO_ON.label, command: 'permlens.reanalyze', argument: session.uri };
    throw new Refusal(`The results are not final. ${describeStop(summary)}.`, wayOut);
  }
  return isSettled(session.state) ? requireResults(session) : finishedSummary(session);
}

/** Asks about the final results, again if they changed meanwhile. */
export async function askFinished<Answer>(
  session: Session,
  ask: () => Thenable<Answer | false | undefined>,
): Promise<Answer | undefined> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (!(await finishedSummary(session))) return undefined;
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error('The file keeps changing. Try again once it is complete.');
}

export const unsavedNote = ({ rerun: { obstacle } }: StudySummary): string =>
  obstacle ? ` The saved files may not reproduce these results, because ${RERUN_OBSTACLES[obstacle]}.` : '';
