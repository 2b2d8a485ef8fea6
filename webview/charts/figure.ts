import { Chart } from 'chart.js';
import { el, fill, linkButton } from '../shared/dom';
import type { SavePng } from '../shared/host';
import { currentTheme, onThemeChange, type Theme } from '../shared/theme';
import { toConfig } from './config';
import type { Plot, Point, Series } from './plot';
import { printedTitle, printPlot } from './print';

export interface FigureOptions {
  /** Of the drawing, in CSS pixels. With `fill`, the style sheet decides, and the caption is left to a tooltip. */
  readonly height?: number | 'fill';
  /** Without it there is no "Save PNG". */
  readonly savePng?: SavePng;
  /** Called after each drawing, resizes included. */
  readonly onDrawn?: (chart: Chart<'line', Point[]>) => void;
}

const FONT_SIZE = 11;

function legendEntry(series: Series, theme: Theme): HTMLElement {
  const style = series.kind === 'line' ? series.stroke : series.kind === 'points' ? series.shape : undefined;
  const swatch = el('i', { class: `${series.kind} ${style ?? ''}` });
  swatch.style.color = theme[series.color];
  return el('li', {}, swatch, series.label);
}

/** A chart with its title, legend, caption and text alternative, which follows the theme. Attach `element`, then `draw`. */
export class Figure {
  readonly element: HTMLElement;
  /** The box that the canvas fills, for anything laid over it. */
  readonly frame: HTMLElement;
  private readonly canvas = el('canvas', { role: 'img' });
  private readonly title = el('h3');
  private readonly legend = el('ul', { class: 'legend', 'aria-hidden': 'true' });
  private readonly caption = el('figcaption');
  private readonly stopFollowingTheme = onThemeChange(() => this.plot && this.draw(this.plot));
  private chart?: Chart<'line', Point[]>;
  private plot?: Plot;

  constructor(private readonly options: FigureOptions = {}) {
    const { savePng, height = 190 } = options;
    const save =
      savePng && linkButton('Save PNG', () => this.plot && savePng(printedTitle(this.plot), printPlot(this.plot)));
    this.frame = el('div', { class: 'canvas' }, this.canvas);
    if (height === 'fill') this.caption.hidden = true;
    else this.frame.style.height = `${height}px`;
    this.element = el(
      'figure',
      { class: 'figure' },
      el('header', {}, this.title, save),
      this.frame,
      this.legend,
      this.caption,
    );
  }

  /** May be called again and again, as often as once a frame. */
  draw(plot: Plot): void {
    const theme = currentTheme();
    this.plot = plot;
    this.title.textContent = plot.title;
    this.caption.textContent = this.title.title = plot.caption;
    this.canvas.setAttribute('aria-label', `${plot.title}. ${plot.description}`);
    fill(
      this.legend,
      ...plot.series
        .filter(({ label, points }) => label && points.length > 0)
        .map((series) => legendEntry(series, theme)),
    );

    const config = toConfig(plot, theme, FONT_SIZE);
    if (this.chart) {
      this.chart.data = config.data;
      this.chart.options = config.options ?? {};
      this.chart.update();
    } else {
      const afterUpdate = (chart: Chart<'line', Point[]>): void => this.options.onDrawn?.(chart);
      this.chart = new Chart(this.canvas, { ...config, plugins: [{ id: 'drawn', afterUpdate }] });
    }
  }

  dispose(): void {
    this.stopFollowingTheme();
    this.chart?.destroy();
  }
}
