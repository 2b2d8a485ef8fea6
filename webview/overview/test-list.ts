import type { CommandIn } from '../../src/commands';
import type { FilterName } from '../../src/present/overview/filters';
import type { StudyHead } from '../../src/present/overview/study-head';
import { LONGEST_SEARCH } from '../../src/protocol/overview';
import { formatCount, plural } from '../../src/study/notation';
import { el, fill, linkButton } from '../shared/dom';
import { textField } from '../shared/toolkit';
import { copyRows, recall, runOnTests } from './context';
import { OverviewTable } from './table';

/** The table with its search, its filters and the actions on the selected tests. */
export class TestList {
  readonly table = new OverviewTable((shown, selection) => {
    this.showCounts(shown, selection.size);
    this.onDrawn(selection);
  });
  private readonly search = textField('Search tests', recall().view.search, (text) =>
    this.table.changeView({ search: text.slice(0, LONGEST_SEARCH) }),
  );
  private readonly chips = new Map<FilterName, HTMLButtonElement>();
  private readonly filters = el('div', { class: 'filters', role: 'group', 'aria-label': 'Filters' });
  private readonly counts = el('span', { class: 'muted', role: 'status' });
  private readonly open = this.action('Open', 'showTest');
  private readonly copy = linkButton('Copy', () => copyRows(this.table.selection.indices), { hidden: true });
  private readonly refits = [
    this.action('Re-fit…', 'refit'),
    this.action('Change method…', 'changeTestSettings'),
    this.action('Reset', 'reset'),
  ];
  private readonly selectAll = linkButton('Select all', () => this.table.selection.all());
  private readonly nothing = el(
    'p',
    { class: 'nothing muted', hidden: true },
    'No test matches. ',
    linkButton('Show all tests', () => this.showAll()),
  );
  readonly element = el(
    'section',
    { class: 'tests', 'aria-label': 'Tests' },
    el('div', { class: 'bar' }, this.search, this.filters),
    el('div', { class: 'frame' }, this.table.element, this.nothing),
    el('div', { class: 'bar foot' }, this.counts, this.open, this.copy, ...this.refits, this.selectAll),
  );
  private hasNull = false;

  constructor(private readonly onDrawn: (selection: ReadonlySet<number>) => void) {}

  show(head: StudyHead): void {
    const { view } = recall();
    this.hasNull = head.hasNull;
    this.table.setColumns(head.columns);
    for (const [name, chip] of this.chips) chip.hidden = !head.filters.some((filter) => filter.name === name);
    for (const { name, label, hint, count } of head.filters) {
      const chip = this.chips.get(name) ?? this.addChip(name);
      chip.title = hint;
      // One that is on stays, or it could not be turned off.
      chip.hidden = count === 0 && !view.filters.includes(name);
      fill(chip, `${label} `, el('span', { class: 'count' }, formatCount(count)));
    }
    // A remembered filter that this file no longer offers could not be turned off.
    const offered = view.filters.filter((name) => head.filters.some((filter) => filter.name === name));
    if (offered.length < view.filters.length) this.setFilters(offered);
  }

  private action(label: string, command: CommandIn<'overview'>): HTMLButtonElement {
    return linkButton(label, () => runOnTests(command, this.table.selection.indices), { hidden: true });
  }

  private addChip(name: FilterName): HTMLButtonElement {
    const chip = el('button', {
      type: 'button',
      class: 'chip',
      'aria-pressed': String(recall().view.filters.includes(name)),
    });
    chip.addEventListener('click', () => {
      const { filters } = recall().view;
      this.setFilters(filters.includes(name) ? filters.filter((other) => other !== name) : [...filters, name]);
    });
    this.chips.set(name, chip);
    this.filters.append(chip);
    return chip;
  }

  private setFilters(filters: readonly FilterName[]): void {
    for (const [name, chip] of this.chips) chip.setAttribute('aria-pressed', String(filters.includes(name)));
    this.table.changeView({ filters });
  }

  private showAll(): void {
    this.search.value = '';
    this.table.changeView({ search: '' });
    this.setFilters([]);
    this.table.element.focus();
  }

  private showCounts(shown: number, selected: number): void {
    const { search, filters } = recall().view;
    const narrowed = search !== '' || filters.length > 0;
    const text = `${plural(shown, narrowed ? 'matching test' : 'test')}${selected > 0 ? `, ${formatCount(selected)} selected` : ''}`;
    // Screen readers announce every write.
    if (this.counts.textContent !== text) this.counts.textContent = text;
    this.nothing.hidden = shown > 0 || !narrowed;
    this.open.hidden = selected !== 1;
    this.copy.hidden = selected === 0;
    this.selectAll.hidden = shown === 0;
    for (const action of this.refits) action.hidden = selected === 0 || !this.hasNull;
  }
}
