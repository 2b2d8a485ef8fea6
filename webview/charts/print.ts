import { Chart, type Plugin } from 'chart.js';
import { PRINT_THEME } from '../shared/theme';
import { toConfig } from './config';
import type { Plot } from './plot';

/** 2400 × 1600 pixels: 20 cm wide at 300 dots an inch. */
const PRINT = { width: 600, height: 400, pixelRatio: 4, fontSize: 13 };

const paper: Plugin<'line'> = {
  id: 'paper',
  beforeDraw: ({ ctx, width, height }) => {
    ctx.save();
    ctx.fillStyle = PRINT_THEME.background;
    ctx.fillRect(0, 0, width, height);
    ctx.restore();
  },
};

export const printedTitle = ({ subject, title }: Plot): string =>
  subject === undefined ? title : `${subject}: ${title}`;

/** Draws a plot afresh on white, with its title and legend inside, whatever the theme. Returns a PNG in base64. */
export function printPlot(plot: Plot): string {
  const canvas = Object.assign(document.createElement('canvas'), { width: PRINT.width, height: PRINT.height });
  const { options, ...config } = toConfig(plot, PRINT_THEME, PRINT.fontSize);
  const font = { family: PRINT_THEME.font, size: PRINT.fontSize };
  const chart = new Chart(canvas, {
    ...config,
    plugins: [paper],
    options: {
      ...options,
      responsive: false,
      devicePixelRatio: PRINT.pixelRatio,
      layout: { padding: { top: 4, right: 18, bottom: 6, left: 10 } },
      plugins: {
        ...options?.plugins,
        title: {
          display: true,
          text: printedTitle(plot),
          color: PRINT_THEME.text,
          font: { ...font, size: PRINT.fontSize + 2 },
        },
        legend: {
          position: 'bottom',
          reverse: true,
          labels: {
            color: PRINT_THEME.text,
            font,
            usePointStyle: true,
            boxHeight: 9,
            filter: ({ text }) => Boolean(text),
          },
        },
      },
    },
  });
  const base64 = canvas.toDataURL('image/png').split(',')[1];
  chart.destroy();
  return base64;
}
