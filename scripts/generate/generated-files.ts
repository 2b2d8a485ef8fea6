import { type OptionInfo, OPTIONS } from '../../src/study/settings/options';
import { FORMAT_VERSIONS } from '../../src/study/study-file/document';
import { manifest } from './manifest';
import { type JsonSchema, optionSchema } from './option-schema';
import { withTables } from './pages';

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

/** Everything that derives from the tables of options, commands, findings and methods, as it should stand on disk. */
export const generatedFiles = (): Record<string, string> => ({
  'package.json': json(manifest()),
  'schemas/study-file.schema.json': json(studyFileSchema()),
  'docs/options.md': withTables('docs/options.md'),
  'docs/commands.md': withTables('docs/commands.md'),
});
