import { flagName } from '../study/describe';
import { printable } from '../study/export/printable';
import type { Failure } from '../study/failure';

const quoted = (value: string): string =>
  /^[\w.,:/@+-]+$/.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`;

function advice(failure: Failure): string[] {
  if (failure.kind === 'companion') return [`Pass the other file with --${failure.role} FILE.`];
  if (failure.kind !== 'ambiguous') return [];
  const { option, choices, preview } = failure.question;
  return [
    ...preview
      .split('\n')
      .filter(Boolean)
      .map((line) => `  | ${line}`),
    'Say which with one of:',
    ...choices.map(
      ({ value, label }) => `  --${flagName(option)} ${quoted(value)}${label === value ? '' : `   (${label})`}`,
    ),
  ];
}

/** A failure with the flag that mends it. Control characters from the user's file never reach the terminal. */
export const explainFailure = (failure: Failure): string =>
  [failure.message, ...advice(failure)]
    .flatMap((part) => part.split('\n'))
    .map((line) => printable(line.replaceAll('\t', ' ')))
    .join('\n');
