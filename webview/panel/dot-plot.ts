import { formatP } from '../../src/present/format';
import { type OpinionGroup, type OpinionRow, type Opinions, shownRows } from '../../src/present/panel/opinion-rows';
import { NOT_APPLICABLE } from '../../src/study/notation';
import { type Child, el } from '../shared/dom';
import { keepNumbersWhole } from '../shared/verdict';
import { type DotAxis, dotAxis } from './dot-axis';

function mark(kind: string, from: number, to: number = from): HTMLElement {
  const element = el('i', { class: kind });
  element.style.left = `${100 * from}%`;
  if (to > from) element.style.width = `${100 * (to - from)}%`;
  return element;
}

/** Every track repeats the two lines, so that they break off where words stand between the rows. */
function track(row: OpinionRow, { own }: Opinions, { place, isBeyond }: DotAxis): HTMLElement {
  const { logP, logPLower, logPUpper, logPUnconstrained } = row;
  const point = (value: number | undefined, kind: string): Child =>
    value !== undefined && mark(isBeyond(value) ? `${kind} beyond` : kind, place(value));
  return el(
    'span',
    { class: 'track', 'aria-hidden': 'true' },
    mark('own', place(own.logP)),
    mark('bound', place(own.logPUpper)),
    logPLower !== undefined && logPUpper !== undefined && mark('interval', place(logPLower), place(logPUpper)),
    point(logPUnconstrained === undefined || isBeyond(logPUnconstrained) ? undefined : logPUnconstrained, 'ring'),
    point(logP, 'dot'),
  );
}

function renderRow(row: OpinionRow, plotted: Child): HTMLElement {
  const { name, title, description, detail, answer = NOT_APPLICABLE, logP, passes, current } = row;
  const isAlarming = logP === -Infinity || passes === false;
  return el(
    'details',
    { name: 'opinion', class: current ? 'opinion current' : 'opinion', 'data-method': name },
    el(
      'summary',
      {},
      el('span', { class: 'name' }, title, current && el('span', { class: 'visually-hidden' }, ' (in use)')),
      plotted,
      el('span', { class: isAlarming ? 'value badge warning' : 'value' }, answer),
    ),
    el('p', { class: 'note' }, `${description}. `, ...keepNumbersWhole(detail)),
  );
}

function renderTicks({ ticks, place }: DotAxis): HTMLElement {
  const labels = ticks.map((logP) => {
    const label = mark('tick', place(logP));
    label.textContent = formatP(logP, 1);
    return label;
  });
  return el('span', { class: 'track', 'aria-hidden': 'true' }, ...labels);
}

function renderGroup(group: OpinionGroup, opinions: Opinions, axis: DotAxis): HTMLElement {
  const { rows, reasons } = shownRows(group);
  const isPlotted = group.name !== 'check';
  return el(
    'div',
    { role: 'group', 'aria-label': group.title, class: group.name },
    el('div', { class: 'heading' }, el('h3', {}, group.title), isPlotted && rows.length > 0 && renderTicks(axis)),
    ...rows.map((row) => renderRow(row, row.passes === undefined && isPlotted && track(row, opinions, axis))),
    ...reasons.map((reason) => el('p', { class: 'muted' }, reason)),
  );
}

/** Each method's p on one axis. A row opens to say what the method is. */
export function renderDotPlot(opinions: Opinions): HTMLElement[] {
  const { own, groups } = opinions;
  const axis = dotAxis(opinions);
  const hasRings = groups.some(({ rows }) =>
    rows.some(({ logPUnconstrained = -Infinity }) => !axis.isBeyond(logPUnconstrained)),
  );
  const key = (kind: string, label: string): HTMLElement => el('li', {}, el('i', { class: kind }), label);
  return [
    el(
      'ul',
      { class: 'key' },
      key('own', own.p),
      key('bound', `upper bound ${own.bound}`),
      hasRings && key('ring', 'ordinary fit'),
      key('shade', 'counts for the answer'),
    ),
    ...groups.map((group) => renderGroup(group, opinions, axis)),
  ];
}
