import type { OpinionRow, Opinions } from '../../src/study/detail/types';
import { shapeOpinionsPlot, thresholdWeightsPlot, trimmedHillPlot } from '../charts/opinion-plots';
import type { Plot } from '../charts/plot';
import { el, fill } from '../shared/dom';
import { keepNumbersWhole } from '../shared/verdict';
import { FigureStack } from './figure-stack';
import { lazySection } from './section';
import { host, store } from './store';

/** These methods are slow, so a test that the cursor only passes over is not worth starting on. */
const SETTLE_MS = 400;

const PLOT_TITLES = {
  kernelShape: 'Kernel shape',
  quantileShape: 'Generalized-quantile shape',
  trimmedHill: 'Trimmed Hill plot',
  thresholdWeights: 'Threshold weights',
} as const;

const renderRow = ({ title, description, answer, warning, detail }: OpinionRow): HTMLElement =>
  el(
    'li',
    {},
    el(
      'p',
      { title: description },
      el('span', {}, title),
      answer && el('strong', { class: warning && 'badge warning' }, answer),
    ),
    el('p', { class: 'muted small' }, ...keepNumbersWhole(detail)),
  );

/** The plots that do not apply, each with its reason. */
function missingPlots(opinions: Opinions): OpinionRow[] {
  return Object.entries(PLOT_TITLES).flatMap(([key, title]) => {
    const plot = opinions[key as keyof typeof PLOT_TITLES];
    return 'unavailable' in plot ? [{ title, description: '', detail: plot.unavailable }] : [];
  });
}

function plotsOf(opinions: Opinions, subject: string): Plot[] {
  const { trimmedHill, thresholdWeights } = opinions;
  const checks = 'unavailable' in opinions.checks ? undefined : opinions.checks;
  const picking = { subject, pick: (exceedances: number): void => store.tryThreshold(exceedances) };
  return [
    checks && shapeOpinionsPlot({ ...checks, ...picking }, opinions),
    'unavailable' in trimmedHill ? undefined : trimmedHillPlot(trimmedHill, subject),
    'unavailable' in thresholdWeights ? undefined : thresholdWeightsPlot(thresholdWeights, checks?.cut, picking),
  ].filter((plot) => plot !== undefined);
}

export function opinionsSection(): HTMLElement {
  const list = el('ul', { class: 'opinions' });
  const figures = new FigureStack();
  const hint = el(
    'p',
    { class: 'muted small' },
    'Other published methods, on the saved fit. They do not change your p-value.',
  );
  return lazySection<Opinions>({
    id: 'opinions',
    title: 'Second opinions',
    fetch: async (token) => {
      await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
      return host.request('opinionsOn', { token });
    },
    body: el('div', { class: 'stack' }, hint, list, figures.element),
    draw: (opinions, subject) => {
      fill(list, ...[...opinions.rows, ...missingPlots(opinions)].map(renderRow));
      figures.draw(plotsOf(opinions, subject));
    },
  });
}
