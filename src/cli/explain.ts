import { printable } from '../present/inert-text';
import { flagName } from '../present/wording/study';
import type { Failure } from '../study/failure';

const quoted = (value: string): string =>
  /^[\w.,:/@+-]+$/.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`;

const OTHER_PART = {
  null: 'the null with --null FILE',
  observed: 'the observed values with --observed FILE, or type them with --observed-value',
};

function advice(failure: Failure): string[] {
  if (failure.kind === 'companion') return [`Pass ${OTHER_PART[failure.role]}.`];
  if (failure.kind !== 'ambiguous') return [];
  const { option, choices, preview, otherwise } = failure.question;
  return [
    ...preview
      .split('\n')
      .filter(Boolean)
      .map((line) => `  | ${line}`),
    'Say which with one of:',
    ...choices.map(
      ({ value, label }) => `  --${flagName(option)} ${quoted(value)}${label === value ? '' : `   (${label})`}`,
    ),
    otherwise
      ? `If it is none of these, pass ${OTHER_PART[otherwise]}.`
      : 'If it is none of these, see the layouts that PermLens reads, in docs/files.md.',
  ];
}

/** A failure with the flag that mends it. Control characters from the user's file never reach the terminal. */
export const explainFailure = (failure: Failure): string =>
  [failure.message, ...advice(failure)]
    .flatMap((part) => part.split('\n'))
    .map((line) => printable(line.replaceAll('\t', ' ')))
    .join('\n');
