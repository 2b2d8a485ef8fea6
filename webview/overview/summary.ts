import type { CommandIn } from '../../src/commands';
import type { StudyHead } from '../../src/present/overview/study-head';
import type { OverviewStatus } from '../../src/protocol/overview';
import { formatCount, plural } from '../../src/study/notation';
import { type Child, el, linkButton } from '../shared/dom';
import { button } from '../shared/toolkit';
import { attempt, host, runOnFile } from './context';

const link = (label: string, command: CommandIn<'overview'>): HTMLElement =>
  linkButton(label, () => runOnFile(command));

function gradeBadge({ grade, count, meaning }: StudyHead['grades'][number]): HTMLElement {
  return el(
    'span',
    { class: `badge grade ${grade}`, title: meaning },
    `${formatCount(count)} ${grade}`,
    el('span', { class: 'visually-hidden' }, `: ${meaning}`),
  );
}

const warningNote = (text: string): HTMLElement => el('p', { class: 'note warning' }, text);

/** Leaves an element alone while its text stays: a new one would lose the keyboard's focus, and be read aloud again. */
function update(element: HTMLElement, ...children: Child[]): void {
  const next = el('div', {}, ...children);
  if (next.textContent !== element.textContent) element.replaceChildren(...next.childNodes);
}

/** The outcome, what it rests on and the next step. All else is under Details, so that the table keeps its room. */
export class Summary {
  private readonly outcome = el('h1', { class: 'outcome', 'aria-live': 'polite' });
  private readonly facts = el('span', { class: 'muted' });
  private readonly grades = el('span', { class: 'badges' });
  private readonly steps = el('span', { class: 'steps' });
  private readonly notes = el('div', { class: 'notes' });
  private readonly details = el('div', { id: 'details', class: 'details', hidden: true });
  private readonly toggle = el('button', {
    type: 'button',
    class: 'switch',
    'aria-expanded': 'false',
    'aria-controls': 'details',
  });
  private readonly bar = el('progress', { max: 1, 'aria-label': 'Progress' });
  private readonly stage = el('span', { class: 'muted' });
  private readonly progress = el('span', { class: 'progress' }, this.stage, this.bar, link('Cancel', 'cancel'));
  private readonly goOn = link('Go on', 'reanalyze');
  readonly element = el(
    'header',
    { class: 'summary' },
    el(
      'div',
      { class: 'title' },
      this.outcome,
      link('Copy methods text', 'copyMethods'),
      button('Export…', () => runOnFile('export')),
    ),
    el('div', { class: 'reading' }, this.grades, this.facts, this.steps, this.toggle, this.progress, this.goOn),
    this.notes,
    this.details,
  );

  constructor() {
    this.toggle.addEventListener('click', () => {
      this.details.hidden = !this.details.hidden;
      this.toggle.setAttribute('aria-expanded', String(!this.details.hidden));
    });
  }

  showStatus(status: OverviewStatus & { kind: 'ready' }): void {
    this.progress.hidden = status.phase === 'done' || status.isPaused === true;
    this.goOn.hidden = !status.isPaused;
    this.stage.textContent = status.isComputing
      ? 'Computing from the raw data'
      : status.phase === 'fitting'
        ? 'Fitting'
        : 'Finding upper bounds';
    this.bar.value = status.progress;
  }

  show(head: StudyHead): void {
    const [firstWarning, ...moreWarnings] = head.warnings;
    const steps = head.steps.map(({ label }) => linkButton(label, () => attempt(host.request('runStep', label))));
    // Attaching a null and the code that saves it are one step.
    const laterSteps = steps.splice(head.steps.at(1)?.command === 'copySnippet' ? 2 : 1);
    update(this.outcome, head.outcome || 'Significance follows once every test is in.');
    update(this.grades, ...head.grades.map(gradeBadge));
    update(this.facts, head.testFacts.join(' · '));
    update(this.steps, ...steps);
    update(
      this.toggle,
      moreWarnings.length > 0 ? `Details and ${plural(moreWarnings.length, 'more warning')}` : 'Details',
    );
    update(
      this.notes,
      head.warnings.length > 0 && warningNote(firstWarning),
      ...head.computedAs.map((line) => el('p', { class: 'note' }, line, ' ', link('Change…', 'changeSettings'))),
      head.advice && el('p', { class: 'note' }, head.advice),
    );
    update(
      this.details,
      ...moreWarnings.map(warningNote),
      el('p', {}, head.facts.filter((fact) => !head.testFacts.includes(fact)).join(' · ')),
      head.statuses.length > 0 && el('p', {}, `${head.statuses.join(', ')}. ${head.gain}`),
      ...head.notes
        .filter((note) => note !== head.advice && !head.computedAs.includes(note))
        .map((note) => el('p', {}, note)),
      el(
        'p',
        { class: 'steps' },
        link('Change settings…', 'changeSettings'),
        link('Copy command line', 'copyCommandLine'),
        ...laterSteps,
      ),
    );
  }
}
