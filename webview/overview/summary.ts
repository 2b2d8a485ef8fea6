import type { FileCommand, OverviewStatus } from '../../src/protocol/overview';
import { formatCount } from '../../src/study/format';
import type { StudyHead } from '../../src/study/overview/study-head';
import { el, fill, linkButton } from '../shared/dom';
import { button } from '../shared/toolkit';
import { runOnFile } from './context';

const link = (label: string, command: FileCommand): HTMLElement => linkButton(label, () => runOnFile(command));

function gradeBadge({ grade, count, meaning }: StudyHead['grades'][number]): HTMLElement {
  return el(
    'span',
    { class: `badge grade ${grade}`, title: meaning },
    `${formatCount(count)} ${grade}`,
    el('span', { class: 'visually-hidden' }, `: ${meaning}`),
  );
}

/** How the file was read, what came of it, and the ways to take it away. */
export class Summary {
  private readonly title = el('h1');
  private readonly facts = el('span', { class: 'muted' });
  private readonly setSampleSize = link('Set sample size…', 'setSampleSize');
  private readonly attachNull = link('Attach permutation statistics…', 'attachNull');
  private readonly copySnippet = link('Copy code that exports them', 'copySnippet');
  private readonly exportFragile = link('Export fragile tests…', 'exportFragile');
  private readonly computeAll = link('Compute from raw data…', 'computeAll');
  private readonly outcome = el('p', { class: 'outcome', role: 'status' });
  private readonly badges = el('span', { class: 'badges' });
  private readonly notes = el('div', { class: 'notes' });
  private readonly setFamilySize = link('Set the family size…', 'setFamilySize');
  private readonly bar = el('progress', { max: 1, 'aria-label': 'Progress' });
  private readonly stage = el('span', { class: 'muted' });
  private readonly progress = el('div', { class: 'progress' }, this.stage, this.bar, link('Cancel', 'cancel'));
  readonly element = el(
    'header',
    { class: 'summary' },
    el(
      'div',
      { class: 'title' },
      this.title,
      el(
        'div',
        { class: 'actions' },
        link('Copy methods text', 'copyMethods'),
        link('Copy command line', 'copyCommandLine'),
        button('Report…', () => runOnFile('exportReport'), 'secondary'),
        button('Export…', () => runOnFile('export')),
      ),
    ),
    el(
      'p',
      { class: 'reading' },
      this.facts,
      link('Change…', 'changeSettings'),
      this.setSampleSize,
      this.setFamilySize,
      this.attachNull,
      this.copySnippet,
    ),
    this.notes,
    this.outcome,
    el('div', { class: 'tally' }, this.badges, this.exportFragile, this.computeAll, this.progress),
  );

  showStatus(status: OverviewStatus & { kind: 'ready' }): void {
    this.title.textContent = status.file;
    this.progress.hidden = status.phase === 'done';
    this.stage.textContent = status.isComputing
      ? 'Computing from the raw data'
      : status.phase === 'fitting'
        ? 'Fitting'
        : 'Finding upper bounds';
    this.bar.value = status.progress;
  }

  show(head: StudyHead): void {
    const outcome = head.outcome || 'Results appear as they come. Adjusted p-values follow once every test is in.';
    this.facts.textContent = head.facts.join(' · ');
    this.setSampleSize.hidden = !head.needsSampleSize;
    this.setFamilySize.hidden = !head.needsFamilySize;
    this.attachNull.hidden = head.hasNull;
    this.copySnippet.hidden = !head.hasSnippet;
    this.exportFragile.hidden = !head.grades.some(({ grade }) => grade === 'fragile');
    this.computeAll.hidden = !head.offersComputing;
    // Screen readers announce every write.
    if (this.outcome.textContent !== `${outcome} ${head.gain}`)
      fill(this.outcome, el('b', {}, outcome), ` ${head.gain}`);
    fill(
      this.badges,
      ...head.statuses.map((status) => el('span', { class: 'badge' }, status)),
      ...head.grades.map(gradeBadge),
    );
    fill(
      this.notes,
      ...head.warnings.map((warning) => el('p', { class: 'note warning' }, warning)),
      head.notes.length > 0 && el('p', { class: 'muted small' }, head.notes.join(' ')),
    );
  }
}
