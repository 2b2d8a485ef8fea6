import type { ByteSource } from '../../byte-source';
import type { FileSet } from '../../file-set';
import { LIMITS } from '../../limits';
import { Budget } from '../../objects/budget';
import type { Entry, List } from '../../objects/value';
import { Cursor } from '../cursor';
import { checkExpandedSize, openMember, type ZipMember } from '../zip';
import { readArray } from './npy';

/** The arrays of a .npz, given the members of its zip that are .npy files. */
export async function readNpz(source: ByteSource, members: readonly ZipMember[], files: FileSet): Promise<List> {
  checkExpandedSize(source.name, members, LIMITS.expandedBytes);
  const budget = new Budget(source.name);
  const entries: Entry[] = [];
  for (const member of members) {
    const data = await openMember(source, member, files);
    const value = readArray(new Cursor(data.source, true, data.offset), data.offset + member.size, budget);
    entries.push({ name: member.name.slice(0, -'.npy'.length), value });
  }
  return { kind: 'list', entries };
}
