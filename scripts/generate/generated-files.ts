import fs from 'node:fs';
import { flagName } from '../../src/study/describe';
import { OPTIONS } from '../../src/study/options';
import { describeValues } from '../../src/study/settings/option-value';
import { FORMAT_VERSIONS } from '../../src/study/study-file/document';
import type { OptionInfo } from '../../src/study/types';
import { type JsonSchema, numberSchema, optionSchema } from './option-schema';

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

const propertiesOf = (options: readonly OptionInfo[]): JsonSchema =>
  Object.fromEntries(options.map((option) => [option.key, optionSchema(option)]));

function studyFileSchema(): JsonSchema {
  const file = (description: string): JsonSchema => ({
    type: 'string',
    description: `${description}, relative to the study file.`,
  });
  const files = (description: string): JsonSchema => ({
    ...file(description),
    type: 'array',
    items: { type: 'string' },
  });
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'PermLens study file',
    type: 'object',
    required: ['formatVersion'],
    properties: {
      formatVersion: { enum: FORMAT_VERSIONS },
      companion: {
        type: 'object',
        description: 'The other half of the data.',
        properties: {
          null: {
            anyOf: [file('The permuted statistics: a file, a pattern or a folder'), files('Batches of permutations')],
          },
          observed: file('The observed values'),
        },
      },
      addedNull: files('Further permutations for some of the tests'),
      files: files('In a family file, the result files that are adjusted together'),
      rawData: {
        type: 'object',
        description: 'The data that the tests were run on, from which p-values can be computed.',
        required: ['data', 'labels'],
        properties: {
          data: file('The features × samples matrix'),
          labels: file('The sample sheet'),
          tests: { type: 'array', items: { type: 'string' }, description: 'Tests to compute, whatever the method.' },
        },
      },
      settings: { type: 'object', description: 'Settings for the whole file.', properties: propertiesOf(OPTIONS) },
      refitAll: { $ref: '#/definitions/refit', description: 'The re-fit of every test that has none of its own.' },
      refits: {
        type: 'object',
        description: 'Re-fits by test id.',
        additionalProperties: { $ref: '#/definitions/refit' },
      },
    },
    definitions: {
      refit: {
        type: 'object',
        required: ['settings'],
        properties: {
          settings: { type: 'object', properties: propertiesOf(OPTIONS.filter(({ scope }) => scope === 'test')) },
          data: { type: 'string', description: "A fingerprint of the test's data when it was re-fitted." },
        },
      },
    },
  };
}

/** These describe one file's data, so a default for all files would be silently wrong for most. */
const NO_EDITOR_DEFAULT: readonly string[] = ['threshold', 'statistic', 'exact', 'twoSided', 'familySize'];

/** VS Code's settings editor can show one type a setting, with null for "not set". */
function editorSetting(option: OptionInfo, order: number): JsonSchema {
  // The editor computes bounds in the background, so there they cost no waiting.
  const fallback = option.key === 'bounds' ? true : option.default;
  const common = { default: fallback ?? null, scope: 'resource', order };
  // Most files have no raw data.
  const usable = { ...option, choices: option.choices?.filter(({ name }) => name !== 'computed') };
  if (fallback !== undefined) return { ...optionSchema(usable), ...common };
  const { description, range, choices = [] } = option;
  if (range)
    return { description, ...numberSchema(range), type: [range.integer ? 'integer' : 'number', 'null'], ...common };
  if (option.type === 'text') return { description, type: ['string', 'null'], ...common };
  const enumDescriptions = ['Not set', ...choices.map((choice) => choice.description)];
  return {
    description,
    type: ['string', 'null'],
    enum: [null, ...choices.map(({ name }) => name)],
    enumDescriptions,
    ...common,
  };
}

function manifest(): string {
  const contents = JSON.parse(fs.readFileSync('package.json', 'utf8')) as {
    contributes: { configuration: JsonSchema[] };
  };
  const offered = OPTIONS.filter(
    ({ key, scope }) => (scope !== 'reading' || key === 'permutations') && !NO_EDITOR_DEFAULT.includes(key),
  );
  contents.contributes.configuration[1] = {
    title: 'Defaults',
    properties: Object.fromEntries(
      offered.map((option, order) => [`permlens.defaults.${option.key}`, editorSetting(option, order)]),
    ),
  };
  return json(contents);
}

function optionTable(scope: OptionInfo['scope']): string {
  const rows = OPTIONS.filter((option) => option.scope === scope).map((option) => {
    const values = describeValues(option).replace('one of ', '');
    return `| \`${option.key}\` | \`--${flagName(option.key)}\` | ${values} | ${option.default ?? ''} | ${option.description} |`;
  });
  return ['| Key | Flag | Values | Default | Meaning |', '|---|---|---|---|---|', ...rows].join('\n');
}

const optionsPage = (): string =>
  fs
    .readFileSync('docs/options.md', 'utf8')
    .replace(
      /(<!-- (test|file|reading) options -->\n)[^]*?(<!-- end -->)/g,
      (_all, start: string, scope: OptionInfo['scope'], end: string) => `${start}${optionTable(scope)}\n${end}`,
    );

/** Everything that derives from src/study/options.ts, as it should stand on disk. */
export const generatedFiles = (): Record<string, string> => ({
  'package.json': manifest(),
  'schemas/study-file.schema.json': json(studyFileSchema()),
  'docs/options.md': optionsPage(),
});
