import { UnrecognizedError } from '../errors';
import type { Content, Input } from '../layouts/reader';
import { arraysContent } from './arrays-content';
import { readNpz } from './numpy/npz';
import { listZip } from './zip';

/** A .npz and an .xlsx are both zip files, and only their members tell them apart. */
export async function zipContent(input: Input): Promise<Content> {
  const members = listZip(input.source);
  if (members.some((member) => member.name === 'xl/workbook.xml'))
    return (await import('./xlsx')).readWorkbook(input, members);
  const arrays = members.filter((member) => member.name.endsWith('.npy') && !member.name.startsWith('__MACOSX/'));
  if (arrays.length > 0) return arraysContent(await readNpz(input.source, arrays, input.files), input, 'NumPy .npz');
  throw new UnrecognizedError(
    `${input.name} is a zip file, but neither a .npz nor an .xlsx. Unpack it, or save it as one of these.`,
  );
}
