import type { ReadOptions, Span } from './dataset';

/** Unusable input or options. The message is for the user, and names the file, the place and the cause. */
export class InputError extends Error {
  /** Where the cause lies, if that is in the opened file. */
  readonly span?: Span;

  constructor(message: string, { span, ...options }: ErrorOptions & { readonly span?: Span } = {}) {
    super(message, options);
    this.span = span;
  }
}

/** The file is sound but holds no test results. The editor stays silent about it unless the user asked. */
export class UnrecognizedError extends InputError {
  /** `question`: what to ask a user who insists. */
  constructor(
    message: string,
    readonly question?: Question,
  ) {
    super(message);
  }
}

/** The file is empty, ends early or changed while it was read, as when a tool is still writing it. */
export class IncompleteError extends InputError {}

export interface Question {
  readonly option: keyof ReadOptions;
  readonly prompt: string;
  readonly choices: readonly { readonly value: string; readonly label: string; readonly detail?: string }[];
  /** A few short lines of the data, as plain text. */
  readonly preview: string;
  /** The part that must come from elsewhere if no choice is right. */
  readonly otherwise?: 'null' | 'observed';
}

/** A wrong guess would give plausible wrong numbers, so the user must choose. */
export class AmbiguityError extends InputError {
  constructor(
    fileName: string,
    readonly question: Question,
  ) {
    super(`${fileName}: ${question.prompt}`);
  }
}

/** The file holds only observed values or only a null, and needs the other half. */
export class CompanionNeededError extends InputError {
  constructor(
    message: string,
    readonly role: 'null' | 'observed',
  ) {
    super(message);
  }
}

/** A file that the study names is not there, or may not be read without the user's consent. */
export class UnreachableError extends InputError {
  /** `given` is the path or pattern as the study has it. */
  constructor(
    message: string,
    readonly given: string,
    readonly reason: 'missing' | 'outside',
  ) {
    super(message);
  }
}
