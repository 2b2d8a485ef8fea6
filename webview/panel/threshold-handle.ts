import type { Chart } from 'chart.js';
import type { ThresholdStop } from '../../src/present/panel/types';
import { formatNumber } from '../../src/study/notation';
import { el } from '../shared/dom';
import { store } from './store';

const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
  End: Infinity,
  Home: -Infinity,
};

type Geometry = Pick<Chart, 'chartArea' | 'scales'>;

const stops = (): readonly ThresholdStop[] => store.view?.detail.stops ?? [];

function nearestStop(distance: (stop: ThresholdStop) => number): number {
  const distances = stops().map((stop) => Math.abs(distance(stop)));
  return distances.indexOf(Math.min(...distances));
}

/** A test without a threshold gets its handle halfway along the stops. */
function currentStop(): number {
  const exceedances = store.draft ?? store.view?.detail.plots?.tail.exceedances ?? NaN;
  return Number.isNaN(exceedances) ? stops().length >> 1 : nearestStop((stop) => stop.exceedances - exceedances);
}

/** A slider laid over the tail plot's threshold line. */
export class ThresholdHandle {
  readonly element = el(
    'div',
    {
      class: 'threshold-handle',
      role: 'slider',
      tabindex: 0,
      'aria-label': 'Threshold',
      'aria-orientation': 'horizontal',
      title: 'Drag the threshold, or use the arrow keys. Enter applies it; Escape drops it.',
    },
    el('span', { class: 'grip' }),
  );

  private geometry?: Geometry;
  /** Where the pointer took hold, measured from the line. Undefined unless a drag is under way. */
  private grasp?: number;

  constructor(apply: () => void) {
    const { element } = this;
    element.addEventListener('pointerdown', (event) => {
      if (event.button !== 0) return;
      const { left, width } = element.getBoundingClientRect();
      this.grasp = event.clientX - (left + width / 2);
      element.setPointerCapture(event.pointerId);
    });
    element.addEventListener('pointermove', ({ clientX }) => this.dragTo(clientX));
    element.addEventListener('lostpointercapture', () => (this.grasp = undefined));
    element.addEventListener('keydown', (event) => {
      if (event.key === 'Escape') this.grasp = undefined;
      else if (event.key === 'Enter') apply();
      else if (Object.hasOwn(KEY_STEPS, event.key)) {
        event.preventDefault();
        this.moveTo(currentStop() + KEY_STEPS[event.key] * (event.shiftKey ? 10 : 1));
      }
    });
  }

  /** Puts the handle on the threshold that is saved or being tried. */
  place(geometry: Geometry | undefined = this.geometry): void {
    this.geometry = geometry;
    const { element } = this;
    const all = stops();
    element.hidden = all.length === 0 || store.pickerPreviewing;
    if (element.hidden || !geometry) return;
    const { threshold, exceedances } = all[currentStop()];
    const { top, height } = geometry.chartArea;
    Object.assign(element.style, {
      left: `${geometry.scales.x.getPixelForValue(threshold)}px`,
      top: `${top}px`,
      height: `${height}px`,
    });
    element.ariaValueMin = String(all[0].threshold);
    element.ariaValueMax = String(all[all.length - 1].threshold);
    element.ariaValueNow = String(threshold);
    element.ariaValueText = `${formatNumber(threshold)}, ${store.draft ?? exceedances} values above it`;
  }

  private dragTo(clientX: number): void {
    const frame = this.element.parentElement;
    if (this.grasp === undefined || !frame) return;
    const value = this.geometry?.scales.x.getValueForPixel(clientX - this.grasp - frame.getBoundingClientRect().left);
    if (value !== undefined) this.moveTo(nearestStop(({ threshold }) => threshold - value));
  }

  private moveTo(position: number): void {
    const all = stops();
    store.tryThreshold(all.at(Math.max(0, Math.min(all.length - 1, position)))?.exceedances);
  }
}
