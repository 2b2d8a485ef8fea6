import type { Content, Input } from '../layouts/reader';
import { Budget } from '../objects/budget';
import { findContent } from '../objects/find-content';
import { gatherRecords } from '../objects/records';
import type { Value } from '../objects/value';

/** A binary file is only ever opened on purpose, so the shapes of its arrays may speak where their names do not. */
export const arraysContent = (root: Value, input: Input, format: string): Content =>
  findContent(gatherRecords(root, new Budget(input.name)), input, { format, trustShapes: true });
