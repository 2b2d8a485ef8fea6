import fs from 'node:fs';
import { METHODS } from '../../src/engine/methods';
import type { MethodName } from '../../src/engine/settings';
import { COMMAND_LIST } from '../../src/commands';
import type { Severity } from '../../src/present/findings/entry';
import { FINDINGS } from '../../src/present/findings/table';
import { METHOD_WORDS } from '../../src/present/wording/methods';
import { flagName } from '../../src/present/wording/study';
import { describeValues } from '../../src/study/settings/option-value';
import { type OptionInfo, OPTIONS } from '../../src/study/settings/options';

const table = (header: readonly string[], rows: readonly string[][]): string =>
  [
    `| ${header.join(' | ')} |`,
    `|${'---|'.repeat(header.length)}`,
    ...rows.map((row) => `| ${row.join(' | ')} |`),
  ].join('\n');

const optionTable = (scope: OptionInfo['scope']): string =>
  table(
    ['Key', 'Flag', 'Values', 'Default', 'Meaning'],
    OPTIONS.filter((option) => option.scope === scope).map((option) => [
      `\`${option.key}\``,
      `\`--${flagName(option.key)}\``,
      describeValues(option, ''),
      String(option.default ?? ''),
      option.description,
    ]),
  );

const findingTable = (severity: Severity, title: string): string =>
  table(
    [title, 'Meaning'],
    FINDINGS.filter((kind) => kind.severity === severity).map(({ code, manual, provisional }) => [
      `\`${code}\``,
      provisional ? `${manual}. Leaves p provisional` : manual,
    ]),
  );

const TABLES: Readonly<Record<string, string>> = {
  'test options': optionTable('test'),
  'file options': optionTable('file'),
  'reading options': optionTable('reading'),
  commands: table(
    ['Command', 'Id', 'Does'],
    COMMAND_LIST.filter(([, { isHidden }]) => !isHidden).map(([id, { title, does = '' }]) => [
      title,
      `\`${id}\``,
      does,
    ]),
  ),
  warnings: findingTable('warning', 'Warning'),
  information: findingTable('info', 'Information'),
  methods: table(
    ['`--method`', 'Shown as', 'How p is refined'],
    (Object.keys(METHODS) as MethodName[]).map((name) => [
      `\`${name}\``,
      METHOD_WORDS[name].label,
      METHODS[name].description,
    ]),
  ),
};

/** A page with a table of `TABLES` after each comment that names one. */
export const withTables = (page: string): string =>
  fs
    .readFileSync(page, 'utf8')
    .replace(
      /<!-- ([a-z ]+) -->\n[^]*?<!-- end -->/g,
      (_all, name: string) => `<!-- ${name} -->\n${TABLES[name]}\n<!-- end -->`,
    );
