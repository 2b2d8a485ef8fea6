import type { Dataset } from '../dataset';
import { notANumber } from '../decode/cell-problems';
import { type Input, openInput, type OpenRequest } from '../decode/input';
import { parseNumber, PLAIN_STYLE, splitList } from '../decode/numbers';
import { detectParts, detectToolParts } from '../detect/detect';
import { joinParts, nullsIn } from '../detect/join';
import { listedTests, type NamedParts } from '../detect/parts';
import { InputError } from '../errors';
import { isSamePath } from '../io/same-file';
import { assemble } from './assemble';

/** The observed values that the user typed, as if they were a file of their own. */
function typedParts(text: string, name: string): NamedParts {
  if (/^\s*[-+−]?\d+,\d+\s*$/.test(text))
    throw new InputError(
      `The observed value “${text}” could be one number or two. Write a decimal point, or a space between two values.`,
    );
  const items = splitList(text.trim(), PLAIN_STYLE);
  const values = Float64Array.from(items, (item) => parseNumber(item) ?? NaN);
  const bad = values.findIndex(Number.isNaN);
  if (bad >= 0) throw new InputError(`The observed values for ${name} must be numbers, but ${notANumber(items[bad])}.`);
  const file = 'the typed values';
  return { file, format: '', tests: listedTests(file, { values }), nulls: [] };
}

export const partsOf = async (input: Input): Promise<NamedParts> =>
  (await detectToolParts(input)) ?? detectParts(input);

/** Reads a file with its one companion, or with a null that has been read already. */
export async function openPair(request: OpenRequest, givenNull?: NamedParts): Promise<Dataset> {
  const {
    path,
    companion,
    options: { observedValue },
  } = request;
  const isObserved = givenNull !== undefined || companion?.role === 'null';
  const opened = isObserved ? 'observed' : companion || observedValue !== undefined ? 'null' : undefined;
  const input = await openInput(path, request, opened);
  if (companion && isSamePath(companion.path, path))
    throw new InputError(`${input.name} cannot be its own companion file.`);
  if ((companion ?? givenNull) && observedValue !== undefined)
    throw new InputError(`${input.name} has both typed observed values and a companion file. Keep only one.`);
  const fromTool = await detectToolParts(input);
  if (fromTool && (!opened || fromTool.includesCompanion)) return { ...assemble(fromTool, input), isToolRun: true };
  if (!opened) return assemble(await detectParts(input), input);
  const attached = companion && (await openInput(companion.path, request, companion.role));
  const detect = async (file: Input): Promise<NamedParts> =>
    file.path === path ? (fromTool ?? detectParts(file)) : partsOf(file);
  // The null comes first, since what it holds spares guesses about the observed values.
  const nulls = givenNull ?? (await detect(isObserved && attached ? attached : input));
  const found = nullsIn(nulls);
  const pairedWith = {
    hasObserved: found.some(({ saved }) => saved),
    isCellwise: found.some(({ isCellwise }) => isCellwise),
  };
  const observedFile = isObserved ? input : attached;
  const observed = observedFile
    ? await detect({ ...observedFile, pairedWith })
    : typedParts(observedValue ?? '', input.name);
  const { format } = isObserved ? observed : nulls;
  return assemble({ ...joinParts(observed, [nulls]), format }, { ...input, opened });
}
