import { InputError } from '../formats/errors';
import { exportJson } from '../present/export/json';
import { type Failure, toFailure } from '../study/failure';
import type { Analysis } from '../study/results/types';
import type { Result } from './types';

/** Goes through the export's text, so that the two cannot differ, not even in how they give Infinity. */
export function toResult(analysis: Analysis): Result {
  const pieces = [...exportJson(analysis)];
  try {
    return JSON.parse(pieces.join('')) as Result;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(`${analysis.dataset.count} tests are too many for one result. Use the command line.`);
  }
}

function adviceOn(failure: Failure): string | undefined {
  if (failure.kind === 'companion') return `Give its file as the option "${failure.role}".`;
  if (failure.kind !== 'ambiguous') return undefined;
  const { option, choices } = failure.question;
  const values = choices.map(({ value, label }) => JSON.stringify(value) + (label === value ? '' : ` (${label})`));
  return `Set ${option} to ${values.join(' or ')}.`;
}

/** Adds the option that mends an error, where there is one. */
export async function withAdvice(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    const failure = toFailure(error);
    const advice = adviceOn(failure);
    throw advice ? new InputError(`${failure.message} ${advice}`, { cause: error }) : error;
  }
}
