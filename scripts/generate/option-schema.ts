import type { OptionInfo } from '../../src/study/settings/options';

export type JsonSchema = Record<string, unknown>;

export function numberSchema({ above, min, max, integer }: NonNullable<OptionInfo['range']>): JsonSchema {
  return { type: integer ? 'integer' : 'number', exclusiveMinimum: above, minimum: min, maximum: max };
}

export function optionSchema({ key, type, choices, range, description, default: fallback }: OptionInfo): JsonSchema {
  const alternatives = [
    type && { type: type === 'text' ? 'string' : 'boolean' },
    choices && {
      type: 'string',
      enum: choices.map(({ name }) => name),
      enumDescriptions: choices.map((choice) => choice.description),
    },
    range && numberSchema(range),
    key === 'exceedances' && { type: 'string', pattern: '^[0-9.]+%$' },
  ].filter((schema) => schema !== undefined && schema !== false);
  return { description, ...(alternatives.length === 1 ? alternatives[0] : { anyOf: alternatives }), default: fallback };
}
