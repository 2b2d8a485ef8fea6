import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../formats/errors';
import { describeSystemError } from '../../formats/io/system-error';
import type { Analysis } from '../../study/results/types';
import { encode } from '../encoding';
import { filterBit } from '../overview/filters';
import type { ScatterPlot } from '../overview/scatter-plot';
import { snapshotOf } from '../overview/snapshot';
import { studyHead } from '../overview/study-head';
import { studyPlots } from '../overview/study-plots';
import { orderByP } from '../overview/table-order';
import { testDetail } from '../panel/test-detail';
import type { TestDetail } from '../panel/types';
import { studyName } from '../summary/describe-study';
import { summarize } from '../summary/summary';
import type { ExportOptions } from './formats';
import { Html, html } from './html';
import {
  findingSection,
  methodsSection,
  provenanceSection,
  refitSection,
  summarySection,
  tableSection,
} from './report-sections';

/** What the report's script draws. All the rest is plain HTML. */
export interface ReportData {
  readonly plots: readonly ScatterPlot[];
  readonly topTests: readonly Required<Pick<TestDetail, 'id' | 'verdict' | 'plots'>>[];
}

const TOP_TESTS = 6;

function topTests(analysis: Analysis, order: Int32Array): ReportData['topTests'] {
  if (!analysis.study.info.hasNull) return [];
  return Array.from(order.subarray(0, TOP_TESTS), (index) => testDetail(analysis, index)).flatMap(
    ({ id, verdict, plots }) => (plots ? [{ id, verdict, plots }] : []),
  );
}

function readAsset({ distFolder }: ExportOptions, name: string): string {
  try {
    // An HTML parser would end the element at these, and would change line ends before the policy's hash is checked.
    return readFileSync(join(distFolder, name), 'utf8')
      .replace(/<(?=\/script|!--)/gi, '\\x3c')
      .replace(/\r\n?/g, '\n');
  } catch (error) {
    throw new InputError(
      `The report needs ${join(distFolder, name)}, but ${describeSystemError(error)}. Install PermLens again.`,
    );
  }
}

const hashSource = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** Outside the page's template, where a formatter would add white space and so break the policy's hash. */
const verbatim = (tag: string, text: string): Html => new Html(`<${tag}>${text}</${tag}>`);

/** One page that loads nothing else. Its content policy admits only its own script and style sheet. */
export function* exportReport(analysis: Analysis, options: ExportOptions): Iterable<string> {
  const [script, style] = [readAsset(options, 'report.js'), readAsset(options, 'report.css')];
  const policy = `default-src 'none'; base-uri 'none'; form-action 'none'; script-src ${hashSource(script)}; style-src ${hashSource(style)}`;
  const name = studyName(summarize(analysis));
  const head = studyHead(analysis);
  const snapshot = snapshotOf(analysis);
  const order = orderByP(snapshot);
  const refitted = order.filter((index) => snapshot.flags[index] & filterBit('refitted'));
  const data: ReportData = { plots: studyPlots(analysis), topTests: topTests(analysis, order) };
  yield html`<!DOCTYPE html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta http-equiv="Content-Security-Policy" content="${new Html(policy)}" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${name}: PermLens report</title>
        ${verbatim('style', style)}
      </head>
      <body>
        <main>
          ${summarySection(name, head)}
          <noscript><p class="note">The plots need JavaScript.</p></noscript>
          <section id="study-plots" class="plots" aria-label="Plots of all tests"></section>
          ${tableSection(analysis, head.columns, order)} ${refitSection(analysis, refitted)}
          <section id="top-tests"></section>
          ${findingSection(analysis)} ${methodsSection(analysis)} ${provenanceSection(analysis)}
        </main>
        <script type="application/json" id="report-data">
          ${new Html(encode(data).replaceAll('<', '\\u003c'))}
        </script>
        ${verbatim('script', script)}
      </body>
    </html> `.markup;
}
