import type { ScatterPlot } from '../../src/present/overview/scatter-plot';
import type { TableView } from '../../src/present/overview/table-order';
import { Figure } from '../charts/figure';
import { studyScatter } from '../charts/study-scatter';
import { el } from '../shared/dom';
import { coalesce, host, type PlotSet, recall, remember } from './context';

const WHEN_EMPTY: Readonly<Record<PlotSet, string>> = {
  plots: 'No test has a p-value to plot.',
  moments: 'No test has a fitted tail.',
};

/** One set of plots at a time, or none. Only the set on show is computed. */
export class Plots {
  private readonly switches = {
    plots: this.switchFor('plots', 'Plots'),
    moments: this.switchFor('moments', 'Tail shapes'),
  };
  private readonly grid = el('div', { class: 'plots' });
  private readonly message = el('p', { class: 'muted' });
  readonly element = el(
    'section',
    { class: 'plot-area', 'aria-label': 'Plots' },
    el('div', { class: 'switches' }, ...Object.values(this.switches)),
    this.message,
    this.grid,
  );
  private readonly figures: Figure[] = [];
  private file?: string;
  private drawn = '';
  private shown?: { readonly view: TableView; readonly selection: ReadonlySet<number> };

  constructor(private readonly onPick: (index: number) => void) {
    this.clear();
  }

  refresh(file: string, hasNull: boolean): void {
    this.file = file;
    this.switches.moments.hidden = !hasNull && recall().plotSet !== 'moments';
    this.load();
  }

  /** Shows the table's search, filters and selection. */
  follow(selection: ReadonlySet<number>): void {
    const { view } = recall();
    if (view === this.shown?.view && selection === this.shown.selection) return;
    this.shown = { view, selection };
    this.load();
  }

  clear(): void {
    this.file = undefined;
    this.draw([], 'Computing…');
  }

  private switchFor(set: PlotSet, label: string): HTMLButtonElement {
    const button = el('button', { type: 'button', class: 'switch' }, label);
    button.addEventListener('click', () => {
      remember({ plotSet: recall().plotSet === set ? 'none' : set });
      this.draw([], 'Computing…');
      this.load();
    });
    return button;
  }

  private draw(plots: readonly ScatterPlot[], message: string): void {
    const { plotSet } = recall();
    for (const [set, button] of Object.entries(this.switches))
      button.setAttribute('aria-expanded', String(set === plotSet));
    this.message.textContent = message;
    this.message.hidden = plots.length > 0 || plotSet === 'none';
    // Drawing the same again would close the tooltip under the pointer.
    const content = JSON.stringify(plots);
    if (content === this.drawn) return;
    this.drawn = content;
    for (const figure of this.figures.splice(plots.length)) {
      figure.dispose();
      figure.element.remove();
    }
    while (this.figures.length < plots.length) {
      const figure = new Figure({ height: 150, savePng: host.savePng });
      this.figures.push(figure);
      this.grid.append(figure.element);
    }
    plots.forEach((plot, at) => this.figures[at].draw(studyScatter(plot, this.file ?? '', this.onPick)));
  }

  private readonly load = coalesce(async () => {
    const { plotSet, view } = recall();
    if (plotSet === 'none' || this.file === undefined) return;
    const plots = await host.request(plotSet, { view, indices: [...(this.shown?.selection ?? [])] });
    if (this.file !== undefined && plotSet === recall().plotSet)
      this.draw(plots ?? [], plots ? WHEN_EMPTY[plotSet] : 'Computing…');
  });
}
