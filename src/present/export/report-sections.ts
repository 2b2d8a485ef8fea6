import { basename, dirname } from 'node:path';
import { version } from '../../../package.json';
import { formatCount, plural } from '../../study/notation';
import type { Analysis } from '../../study/results/types';
import type { OptionValue } from '../../study/settings/declaration';
import { describeFinding, groupFindings } from '../findings/groups';
import { allFindings } from '../findings/table';
import { formatP } from '../format';
import type { TableColumn } from '../overview/columns';
import type { StudyHead } from '../overview/study-head';
import { toRow } from '../overview/test-row';
import { summarize } from '../summary/summary';
import { describeChanges } from '../wording/settings';
import { flagName, RERUN_OBSTACLES } from '../wording/study';
import { commandLine } from './command-line';
import { type Html, html } from './html';
import { methodsText } from './methods';

const MOST_ROWS = 2000;
const FINDINGS_SHOWN = 10;

const definitions = (entries: readonly (readonly [string, string])[]): Html =>
  html`<dl>
    ${entries.map(
      ([term, value]) =>
        html`<div>
          <dt>${term}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;

export function summarySection(name: string, head: StudyHead): Html {
  return html`<header>
      <p class="muted">PermLens report</p>
      <h1>${name}</h1>
      <p class="muted">${head.facts.join(' · ')}</p>
    </header>
    <section aria-label="Summary">
      <p class="lead">${head.outcome}</p>
      ${head.gain !== '' && html`<p>${head.gain}</p>`}
      <p class="badges">${head.statuses.map((status) => html`<span class="badge">${status}</span> `)}</p>
      ${head.grades.map(({ grade, count, meaning }) => html`<p><b>${formatCount(count)} ${grade}</b><span class="muted">: ${meaning}</span></p>`)}
      ${head.warnings.map((warning) => html`<p class="note warning">${warning}</p>`)}
      ${head.notes.map((note) => html`<p class="note">${note}</p>`)}
    </section>`;
}

export function tableSection(analysis: Analysis, columns: readonly TableColumn[], order: Int32Array): Html {
  const style = ({ key, numeric }: TableColumn): string => (numeric ? `${key} number` : key);
  const rows = Array.from(order.subarray(0, MOST_ROWS), (index) =>
    toRow(analysis.result(index), summarize(analysis)),
  ).map(
    (row) =>
      html`<tr class="${row.significant && 'significant'}">
        ${columns.map((column) => html`<td class="${style(column)}${column.key === row.lead && ' to-report'}">${row[column.key]}</td>`)}
      </tr> `,
  );
  const extent =
    order.length > MOST_ROWS
      ? `The ${formatCount(MOST_ROWS)} smallest p-values of ${plural(order.length, 'test')}; the CSV export holds them all.`
      : 'Smallest p-value first.';
  return html`<section>
    <h2>Results</h2>
    <p class="muted">${extent} ≈ marks an estimate far beyond the permutations, ≤ a mere bound.</p>
    <div class="scroll" tabindex="0" role="region" aria-label="Results">
      <table>
        <thead>
          <tr>
            ${columns.map((column) => html`<th scope="col" class="${style(column)}" title="${column.hint}">${column.title}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${rows}
        </tbody>
      </table>
    </div>
  </section>`;
}

/** Every re-fit, however far down the table its test may be. */
export function refitSection(analysis: Analysis, refitted: Int32Array): Html | false {
  const rows = Array.from(refitted, (index) => analysis.result(index)).map(
    ({ id, logP, refit }) =>
      refit !== undefined &&
      html`<tr>
        <td class="id">${id}</td>
        <td class="number">${formatP(logP)}</td>
        <td class="number">${formatP(refit.byDefault.logP)}</td>
        <td>${describeChanges(refit.settings)}${refit.dataChanged && ' (the data have changed since)'}</td>
      </tr>`,
  );
  return (
    rows.length > 0 &&
    html`<section>
      <h2>Re-fitted tests</h2>
      <p class="muted">These tests were fitted with settings chosen by hand.</p>
      <table>
        <thead>
          <tr>
            <th>Test</th>
            <th class="number">p</th>
            <th class="number">Default p</th>
            <th>Settings</th>
          </tr>
        </thead>
        <tbody>
          ${rows}
        </tbody>
      </table>
    </section>`
  );
}

export function findingSection(analysis: Analysis): Html | false {
  const groups = groupFindings(allFindings(analysis), FINDINGS_SHOWN).map(
    ({ code, severity, count, examples }) =>
      html`<details ${severity === 'warning' && 'open'}>
        <summary><span class="badge ${severity}">${severity}</span> ${code} (${formatCount(count)})</summary>
        <ul>
          ${examples.map((finding) => html`<li>${describeFinding(finding)}</li>`)}
          ${count > examples.length && html`<li class="muted">and ${formatCount(count - examples.length)} more</li>`}
        </ul>
      </details>`,
  );
  return (
    groups.length > 0 &&
    html`<section>
      <h2>Findings</h2>
      ${groups}
    </section>`
  );
}

export function methodsSection(analysis: Analysis): Html {
  return html`<section>
    <h2>Methods</h2>
    ${methodsText(analysis)
      .split('\n\n')
      .map((text) => html`<p class="prose">${text}</p>`)}
  </section>`;
}

/** Paths are relative, since a report is passed on to others. */
export function provenanceSection(analysis: Analysis): Html {
  const summary = summarize(analysis);
  const settings = Object.entries<OptionValue | undefined>({ ...summary.settings }).flatMap(([key, value]) =>
    value === undefined ? [] : [[flagName(key), String(value)] as const],
  );
  return html`<section>
    <h2>Reproducing this result</h2>
    <p>
      With PermLens ${version}, in the folder of the
      input${summary.counts.refitted > 0 && ', beside the study file that keeps its re-fits'}:
    </p>
    <pre>${commandLine(summary, 'posix', dirname(summary.path))}</pre>
    ${summary.rerun.obstacle !== undefined && html`<p class="note warning">The saved files may not reproduce this report, because ${RERUN_OBSTACLES[summary.rerun.obstacle]}.</p>`}
    <h3>SHA-256 of the input</h3>
    <pre>
${analysis
        .checksums()
        .map(({ name, sha256 }) => `${sha256}  ${basename(name)}`)
        .join('\n')}</pre>
    <h3>Settings</h3>
    ${definitions(settings)}
  </section>`;
}
