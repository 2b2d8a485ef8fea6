import { probabilityPlot, quantilePlot } from '../charts/agreement';
import { gofByExceedances, pByExceedances, scaleByExceedances, shapeByExceedances } from '../charts/by-exceedances';
import { densityPlot } from '../charts/density';
import { marginPlot } from '../charts/margin';
import { meanExcessPlot } from '../charts/mean-excess';
import type { Plot } from '../charts/plot';
import { el } from '../shared/dom';
import { FigureStack } from './figure-stack';
import { type LazySection, lazySection } from './section';
import { host, store } from './store';

const tried = (token: string): { token: string; exceedances?: number } => ({ token, exceedances: store.draft });
const pick = (exceedances: number): void => store.tryThreshold(exceedances);

function plotSection<Data extends { readonly answer: string }>(
  { hint, ...section }: Pick<LazySection<Data>, 'id' | 'title' | 'fetch' | 'applies'> & { readonly hint?: string },
  plots: (data: Data, subject: string) => Plot[],
): HTMLElement {
  const figures = new FigureStack();
  const body = el('div', { class: 'stack' }, hint && el('p', { class: 'muted small' }, hint), figures.element);
  return lazySection({
    ...section,
    body,
    answer: ({ answer }) => answer,
    dependsOn: () => store.trialKey,
    draw: (data, subject) => figures.draw(plots(data, subject)),
  });
}

/** The diagnostic plots, which follow a threshold that is being tried. */
export const checkSections = (): HTMLElement[] => [
  plotSection(
    {
      id: 'fit',
      title: 'Does the curve fit?',
      applies: ({ hasCurve }) => hasCurve,
      fetch: (token) => host.request('fitChecks', tried(token)),
    },
    (checks, subject) => [quantilePlot, probabilityPlot, densityPlot].map((plot) => plot(checks, subject)),
  ),
  plotSection(
    {
      id: 'threshold',
      title: 'Does the threshold matter?',
      applies: ({ stops }) => stops.length > 0,
      hint: 'The dashed line is the threshold in use. Click a point to try its threshold.',
      fetch: (token) => host.request('thresholdChecks', tried(token)),
    },
    (checks, subject) => [
      ...[pByExceedances, shapeByExceedances, scaleByExceedances, gofByExceedances].map((plot) =>
        plot({ ...checks, subject, pick }),
      ),
      meanExcessPlot(checks, subject, pick),
    ],
  ),
  plotSection(
    {
      id: 'margin',
      title: 'Does the margin matter?',
      applies: ({ hasCurve }) => hasCurve,
      hint: 'The answer above is for about half to twice as far.',
      fetch: (token) => host.request('marginCheck', tried(token)),
    },
    (check, subject) => [marginPlot(check, subject)],
  ),
];
