import type { ScatterPlot } from '../../src/study/overview/scatter-plot';
import { Figure } from '../charts/figure';
import { studyScatter } from '../charts/study-scatter';
import { el } from '../shared/dom';
import { coalesce, host, recall, remember } from './context';

export interface PlotsSetup {
  readonly title: string;
  readonly memoryKey: 'plotsOpen' | 'momentsOpen';
  /** Undefined where the results are outdated. */
  readonly fetch: () => Promise<readonly ScatterPlot[] | undefined>;
  readonly whenEmpty: string;
  readonly onPick: (index: number) => void;
}

/** A section that folds away, and computes its plots only while it is open. */
export class Plots {
  readonly element: HTMLDetailsElement;
  private readonly grid = el('div', { class: 'plots' });
  private readonly message = el('p', { class: 'muted' });
  private readonly figures: Figure[] = [];
  private file?: string;
  private drawn = '';

  constructor(private readonly setup: PlotsSetup) {
    this.element = el('details', { open: recall()[setup.memoryKey] }, el('summary', {}, setup.title), this.message, this.grid);
    this.element.addEventListener('toggle', () => {
      remember({ [setup.memoryKey]: this.element.open });
      this.load();
    });
    this.clear();
  }

  refresh(file: string): void {
    this.file = file;
    this.load();
  }

  clear(): void {
    this.file = undefined;
    this.draw([], 'Computing…');
  }

  private draw(plots: readonly ScatterPlot[], message: string): void {
    this.message.textContent = message;
    this.message.hidden = plots.length > 0;
    // Drawing the same again would close the tooltip under the pointer.
    const content = JSON.stringify(plots);
    if (content === this.drawn) return;
    this.drawn = content;
    for (const figure of this.figures.splice(plots.length)) {
      figure.dispose();
      figure.element.remove();
    }
    plots.forEach((plot, at) => {
      if (!this.figures[at]) {
        this.figures[at] = new Figure({ height: 180, savePng: host.savePng });
        this.grid.append(this.figures[at].element);
      }
      this.figures[at].draw(studyScatter(plot, this.file ?? '', this.setup.onPick));
    });
  }

  private readonly load = coalesce(async () => {
    if (!this.element.open || this.file === undefined) return;
    const plots = await this.setup.fetch();
    if (plots && this.file !== undefined) this.draw(plots, this.setup.whenEmpty);
  });
}
