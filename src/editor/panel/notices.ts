import { posix } from 'node:path';
import { ATTACH, setting, UNREACHABLE_STEPS } from '../../present/actions';
import type { NoticeView } from '../../protocol/panel';
import type { Failure } from '../../study/failure';
import { plural } from '../../study/notation';
import type { Focus, Session } from '../types';

type NoticeAction = NoticeView['actions'][number];

const RETRY: NoticeAction = { label: 'Analyse again', command: 'reanalyze' };
const EXAMPLE: NoticeAction = { label: 'Open an example', command: 'openExample' };

export const fileName = ({ uri }: Session): string => posix.basename(uri.path);

export const loadingNotice = (session: Session): NoticeView => ({
  kind: 'loading',
  title: 'Analysing…',
  text: fileName(session),
  actions: [{ label: 'Cancel', command: 'cancel' }],
});

export function failureNotice(failure: Failure): NoticeView {
  const notice = (kind: NoticeView['kind'], title: string, ...actions: NoticeAction[]): NoticeView => ({
    kind,
    title,
    text: failure.message,
    actions,
  });
  switch (failure.kind) {
    case 'ambiguous':
      return notice('empty', 'One question first', { label: 'Answer…', command: 'answerQuestion' });
    case 'companion':
      return notice(
        'empty',
        'A second file is needed',
        failure.role === 'null' ? ATTACH : { ...ATTACH, label: 'Attach observed values…' },
      );
    case 'incomplete':
      return notice('empty', 'Waiting for the rest of the file', RETRY);
    case 'unrecognized':
      return notice('empty', 'No tests found', ATTACH, EXAMPLE);
    case 'unreachable':
      return notice('empty', 'A file of this study cannot be read', {
        label: UNREACHABLE_STEPS[failure.reason],
        command: 'locate',
      });
    case 'input':
      return notice('error', 'This file cannot be analysed', RETRY, setting('Change settings…'));
    case 'internal':
      return notice('error', 'Something went wrong', RETRY, { label: 'Show log', command: 'showLog' });
  }
}

/** What to show in place of a test; undefined when there is a test to show. */
export function noticeFor(focus: Focus | undefined): NoticeView | undefined {
  if (!focus) {
    return {
      kind: 'empty',
      title: 'No test to show',
      text: 'Open a file of permutation results and put the cursor on a test.',
      actions: [EXAMPLE],
    };
  }
  const { session, indices } = focus;
  const { state } = session;
  switch (state.kind) {
    case 'reading':
      return loadingNotice(session);
    case 'cancelled':
      return { kind: 'empty', title: 'Analysis cancelled', text: fileName(session), actions: [RETRY] };
    case 'failed':
      return failureNotice(state.failure);
    case 'ready':
      return indices.length > 0 && indices[0] < state.summary.counts.tests
        ? undefined
        : {
            kind: 'empty',
            title: 'Choose a test',
            text: `${fileName(session)} holds ${plural(state.summary.counts.tests, 'test')}. Put the cursor on one, or pick it from a list.`,
            actions: [
              { label: 'Go to test…', command: 'goToTest' },
              { label: 'Open overview', command: 'openOverview' },
            ],
          };
  }
}
