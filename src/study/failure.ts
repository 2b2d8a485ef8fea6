import type { Span } from '../formats/dataset';
import {
  AmbiguityError,
  CompanionNeededError,
  IncompleteError,
  InputError,
  type Question,
  UnreachableError,
  UnrecognizedError,
} from '../formats/errors';

export type { Question };

/** An error as plain data, which keeps its meaning across threads. */
export type Failure = { readonly message: string } & (
  | { readonly kind: 'incomplete' }
  | { readonly kind: 'input'; readonly span?: Span }
  | { readonly kind: 'unrecognized'; readonly question?: Question }
  | { readonly kind: 'ambiguous'; readonly question: Question }
  | { readonly kind: 'companion'; readonly role: 'null' | 'observed' }
  | { readonly kind: 'unreachable'; readonly given: string; readonly reason: 'missing' | 'outside' }
  | { readonly kind: 'internal'; readonly stack?: string }
);

/** Carries a failure from another thread. */
export class FailureError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

/** For the command line, which may not import the readers' `InputError`. */
export const inputFailure = (message: string): FailureError => new FailureError({ kind: 'input', message });

export function toFailure(error: unknown): Failure {
  if (error instanceof FailureError) return error.failure;
  if (!(error instanceof Error)) return { kind: 'internal', message: String(error) };
  const { message } = error;
  if (error instanceof AmbiguityError) return { kind: 'ambiguous', message, question: error.question };
  if (error instanceof CompanionNeededError) return { kind: 'companion', message, role: error.role };
  if (error instanceof UnrecognizedError) return { kind: 'unrecognized', message, question: error.question };
  if (error instanceof UnreachableError)
    return { kind: 'unreachable', message, given: error.given, reason: error.reason };
  if (error instanceof IncompleteError) return { kind: 'incomplete', message };
  return error instanceof InputError
    ? { kind: 'input', message, span: error.span }
    : { kind: 'internal', message, stack: error.stack };
}
