import zlib from 'node:zlib';
import { InputError } from '../errors';
import { assertWithin, LIMITS } from '../limits';
import { BinaryCursor, cutShort, damaged } from './binary-cursor';
import { type ByteSource, readBytes } from './byte-source';
import { chunksOf, expand, sliceOf } from './expand';
import type { FileSet } from './file-set';
import { Spool } from './spool';

// The layout is that of PKWARE's APPNOTE.TXT, sections 4.3 and 4.5.3. Libraries hold members in memory; arrays must stay on disk.
const LOCAL_HEADER = 0x04034b50;
const DIRECTORY_ENTRY = 0x02014b50;
const ZIP64_LOCATOR = 0x07064b50;
const END_SIGNATURE = 'PK\x05\x06';
const END_BYTES = 22;
const LOCATOR_BYTES = 20;
const IN_ZIP64 = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

export interface ZipMember {
  readonly name: string;
  readonly method: number;
  readonly encrypted: boolean;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly headerOffset: number;
}

/** Moves to the central directory and returns its number of entries. */
function seekDirectory(cursor: BinaryCursor): number {
  const tailStart = Math.max(0, cursor.source.size - END_BYTES - 0xffff);
  const found = Buffer.from(readBytes(cursor.source, tailStart, Infinity).buffer).lastIndexOf(
    END_SIGNATURE,
    -END_BYTES,
    'latin1',
  );
  if (found < 0) throw cutShort(cursor.source.name);
  const end = tailStart + found;
  cursor.position = Math.max(0, end - LOCATOR_BYTES);
  const zip64 = cursor.uint32() === ZIP64_LOCATOR;
  cursor.skip(4);
  cursor.position = zip64 ? cursor.uint64() + 32 : end + 10;
  const count = zip64 ? cursor.uint64() : cursor.uint16();
  cursor.skip(zip64 ? 8 : 4);
  cursor.position = zip64 ? cursor.uint64() : cursor.uint32();
  return count;
}

/** Replaces the sizes that did not fit in 32 bits with those of the zip64 extra field. */
function widen(cursor: BinaryCursor, extraEnd: number, sizes: number[]): number[] {
  while (cursor.position + 4 <= extraEnd) {
    const [id, length] = [cursor.uint16(), cursor.uint16()];
    if (id === 1) return sizes.map((size) => (size === IN_ZIP64 ? cursor.uint64() : size));
    cursor.skip(length);
  }
  return sizes;
}

function readEntry(cursor: BinaryCursor): ZipMember {
  if (cursor.uint32() !== DIRECTORY_ENTRY) throw cursor.damaged('its zip directory is broken');
  cursor.skip(4);
  const [flags, method] = [cursor.uint16(), cursor.uint16()];
  cursor.skip(4);
  const [checksum, shortPackedSize, shortSize] = [cursor.uint32(), cursor.uint32(), cursor.uint32()];
  const [nameLength, extraLength, commentLength] = [cursor.uint16(), cursor.uint16(), cursor.uint16()];
  cursor.skip(8);
  const shortOffset = cursor.uint32();
  const name = cursor.bytes(nameLength).toString();
  const extraEnd = cursor.position + extraLength;
  const [size, packedSize, headerOffset] = widen(cursor, extraEnd, [shortSize, shortPackedSize, shortOffset]);
  cursor.position = extraEnd + commentLength;
  return { name, method, encrypted: (flags & 1) === 1, checksum, size, packedSize, headerOffset };
}

export function listZip(source: ByteSource): ZipMember[] {
  const cursor = new BinaryCursor(source, true);
  const count = seekDirectory(cursor);
  assertWithin(source.name, count, LIMITS.members, 'zip members');
  return Array.from({ length: count }, () => readEntry(cursor));
}

export function checkExpandedSize(fileName: string, members: readonly ZipMember[], mostBytes: number): void {
  assertWithin(
    fileName,
    members.reduce((total, member) => total + member.size, 0),
    mostBytes,
    'expanded bytes',
  );
}

function dataOffset(source: ByteSource, member: ZipMember): number {
  const cursor = new BinaryCursor(source, true, member.headerOffset);
  if (cursor.uint32() !== LOCAL_HEADER) throw cursor.damaged(`the header of ${member.name} is broken`);
  cursor.skip(22);
  cursor.skip(cursor.uint16() + cursor.uint16());
  return cursor.skip(member.packedSize);
}

/** Passes a member's bytes to `write`, and then confirms their size and checksum. */
export async function streamMember(
  source: ByteSource,
  member: ZipMember,
  write: (bytes: Uint8Array) => void,
): Promise<void> {
  if (member.encrypted || (member.method !== STORED && member.method !== DEFLATED)) {
    throw new InputError(`${source.name}: ${member.name} is encrypted, or packed by a method other than deflate.`);
  }
  const packed = sliceOf(source, dataOffset(source, member), member.packedSize);
  let [size, checksum] = [0, 0];
  const accept = (bytes: Uint8Array): void => {
    size += bytes.length;
    if (size > member.size) throw damaged(source.name, `${member.name} is larger than it declares`);
    // Node has crc32 from 20.15 on. Before that, only the size can be checked.
    checksum = 'crc32' in zlib ? zlib.crc32(bytes, checksum) : member.checksum;
    write(bytes);
  };
  if (member.method === DEFLATED) await expand(packed, 'deflate', accept);
  else for (const chunk of chunksOf(packed)) accept(chunk);
  if (size !== member.size || checksum !== member.checksum)
    throw damaged(source.name, `${member.name} fails its checksum`);
}

/** Where a member's bytes lie, once they are confirmed. A stored member is not copied. */
export async function openMember(
  source: ByteSource,
  member: ZipMember,
  files: FileSet,
): Promise<{ source: ByteSource; offset: number }> {
  const spool = member.method === DEFLATED ? new Spool(source.name, files) : undefined;
  await streamMember(source, member, (bytes) => spool?.write(bytes));
  return spool ? { source: spool.finish(), offset: 0 } : { source, offset: dataOffset(source, member) };
}
