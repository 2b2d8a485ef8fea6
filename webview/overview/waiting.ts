import { UNREACHABLE_STEPS } from '../../src/present/actions';
import type { CommandIn } from '../../src/commands';
import type { OverviewStatus } from '../../src/protocol/overview';
import type { Failure } from '../../src/study/failure';
import { el } from '../shared/dom';
import { emptyState, errorState, loadingState, type StateAction } from '../shared/states';
import { runOnFile } from './context';

const action = (label: string, command: CommandIn<'overview'>): StateAction => ({
  label,
  run: () => runOnFile(command),
});
const RETRY = action('Try again', 'reanalyze');

function failureState(file: string, failure: Failure): HTMLElement {
  switch (failure.kind) {
    case 'ambiguous': {
      const state = emptyState(`One question about ${file}`, failure.question.prompt, [
        action('Answer…', 'answerQuestion'),
      ]);
      state.lastElementChild?.before(
        el(
          'pre',
          { class: 'preview', tabindex: 0, role: 'group', 'aria-label': 'Preview of the file' },
          failure.question.preview,
        ),
      );
      return state;
    }
    case 'companion': {
      const label = failure.role === 'null' ? 'Attach permutation statistics…' : 'Attach observed values…';
      return emptyState('A second file is needed', failure.message, [action(label, 'attachNull')]);
    }
    case 'incomplete':
      return emptyState(`${file} is not complete`, `${failure.message}\nIt is read again as soon as it changes.`, [
        RETRY,
      ]);
    case 'unrecognized':
      return emptyState('No test results found', failure.message, [
        action('Attach permutation statistics…', 'attachNull'),
        RETRY,
      ]);
    case 'unreachable':
      return emptyState('A file of this study cannot be read', failure.message, [
        action(UNREACHABLE_STEPS[failure.reason], 'locate'),
        action('Change settings…', 'changeSettings'),
      ]);
    case 'input':
      return errorState(`${file} cannot be analysed`, failure.message, [
        RETRY,
        action('Change settings…', 'changeSettings'),
      ]);
    case 'internal':
      return errorState('The analysis stopped', failure.message, [RETRY, action('Show log', 'showLog')]);
  }
}

/** What stands in for the results while there are none, with the step that leads on. */
export function waitingState(status: OverviewStatus): HTMLElement {
  if (status.kind === 'failed') return failureState(status.file, status.failure);
  if (status.kind === 'cancelled')
    return emptyState('The analysis was cancelled', '', [action('Analyse again', 'reanalyze')]);
  return loadingState(`Reading ${status.file}`, '', [action('Cancel', 'cancel')]);
}
