import { InputError } from '../../errors';
import { BinaryCursor } from '../../io/binary-cursor';
import type { ByteSource } from '../../io/byte-source';
import { decodeText } from '../../io/encoding';
import { assertWithin, Budget, LIMITS } from '../../limits';
import { bytesPerNumber } from '../stored-numbers';
import { type Cells, type Entry, SKIPPED, type Value, wordsOf } from '../tree/value';
import { expandAltrep } from './altrep';
import { withAttributes } from './attributes';

// Type codes of "R Internals", sections 1.1.1 and 1.8.
const TYPE = {
  symbol: 1,
  pairlist: 2,
  closure: 3,
  environment: 4,
  promise: 5,
  call: 6,
  special: 7,
  builtin: 8,
  chars: 9,
  logical: 10,
  integer: 13,
  real: 14,
  complex: 15,
  strings: 16,
  dots: 17,
  list: 19,
  expression: 20,
  bytecode: 21,
  pointer: 22,
  weakReference: 23,
  raw: 24,
  s4: 25,
  altrep: 238,
  attributedPairlist: 239,
  attributedCall: 240,
  codeReference: 243,
  codeDefinition: 244,
  persistent: 247,
  package: 248,
  namespace: 249,
  nil: 254,
  reference: 255,
} as const;
/** NULL and the environments and markers of which R has only one. */
const SINGLETONS = new Set([241, 242, 250, 251, 252, 253, TYPE.nil]);
const PAIRS = new Set<number>([TYPE.pairlist, TYPE.closure, TYPE.promise, TYPE.call, TYPE.dots]);
const CODE_PAIRS = new Set<number>([
  TYPE.pairlist,
  TYPE.call,
  TYPE.attributedPairlist,
  TYPE.attributedCall,
  TYPE.codeDefinition,
]);
const HAS_ATTRIBUTES = 1 << 9;
const HAS_TAG = 1 << 10;
const LATIN1 = 1 << 14;

const entriesOf = (value: Value): readonly Entry[] => (value.kind === 'list' ? value.entries : []);

/** Reads data and passes over code. Nothing is ever evaluated. */
class Unserializer {
  private readonly references: Value[] = [];
  private readonly budget: Budget;

  constructor(private readonly cursor: BinaryCursor) {
    this.budget = new Budget(cursor.source.name, LIMITS.nestingInR);
  }

  item(flags: number = this.cursor.int32()): Value {
    this.budget.hold(1);
    return this.budget.nested(() => this.linked(flags) ?? this.attributed(flags));
  }

  /** The kinds that do not end with their attributes. */
  private linked(flags: number): Value | undefined {
    const type = flags & 0xff;
    if (SINGLETONS.has(type)) return SKIPPED;
    if (PAIRS.has(type)) return this.pairs(flags);
    switch (type) {
      case TYPE.reference:
        return this.reference(flags >>> 8 || this.cursor.int32());
      case TYPE.symbol:
        return this.remember(this.item());
      case TYPE.persistent:
      case TYPE.package:
      case TYPE.namespace:
        this.cursor.skip(4);
        this.skipItems(this.length());
        return this.remember(SKIPPED);
      case TYPE.environment:
        return this.environment();
      case TYPE.altrep:
        return withAttributes(expandAltrep(this.item(), this.item(), this.budget), entriesOf(this.item()), this.budget);
      default:
        return undefined;
    }
  }

  private attributed(flags: number): Value {
    const value = this.body(flags);
    const attributes = flags & HAS_ATTRIBUTES ? entriesOf(this.item()) : [];
    // The slots of an S4 object are its attributes.
    return (flags & 0xff) === TYPE.s4
      ? { kind: 'list', entries: attributes }
      : withAttributes(value, attributes, this.budget);
  }

  private body(flags: number): Value {
    const type = flags & 0xff;
    switch (type) {
      case TYPE.logical:
      case TYPE.integer:
      case TYPE.real:
        return this.numbers(type);
      case TYPE.chars:
        return { kind: 'cells', cells: [this.chars(flags)] };
      case TYPE.strings:
        return this.strings();
      case TYPE.list:
      case TYPE.expression:
        return {
          kind: 'list',
          entries: Array.from({ length: this.itemCount() }, () => ({ name: '', value: this.item() })),
        };
      case TYPE.special:
      case TYPE.builtin:
      case TYPE.raw:
      case TYPE.complex:
        this.cursor.skip(this.length() * (type === TYPE.complex ? 16 : 1));
        return SKIPPED;
      case TYPE.pointer:
      case TYPE.weakReference:
        this.remember(SKIPPED);
        return this.skipItems(type === TYPE.pointer ? 2 : 0);
      case TYPE.bytecode:
        this.cursor.skip(4);
        this.skipBytecode();
        return SKIPPED;
      case TYPE.s4:
        return SKIPPED;
      default:
        throw this.cursor.damaged(`it has an R object of unknown type ${type}`);
    }
  }

  private length(): number {
    const length = this.cursor.int32();
    if (length < -1) throw this.cursor.damaged('a length is negative');
    return length === -1 ? this.cursor.uint32() * 2 ** 32 + this.cursor.uint32() : length;
  }

  /** A number of items to come, each of which takes at least four bytes. */
  private itemCount(): number {
    const count = this.length();
    this.cursor.position = this.cursor.skip(4 * count);
    assertWithin(this.cursor.source.name, count, LIMITS.heldValues, 'elements in one list');
    return count;
  }

  private numbers(code: number): Value {
    const { cursor } = this;
    const count = this.length();
    const type = code === TYPE.real ? 'f8' : 'r4';
    const run = {
      source: cursor.source,
      offset: cursor.skip(count * bytesPerNumber(type)),
      type,
      littleEndian: cursor.littleEndian,
    } as const;
    return { kind: 'numbers', shape: [count], run, columnMajor: true, logical: code === TYPE.logical };
  }

  private chars(flags: number): string | null {
    const length = this.cursor.int32();
    if (length === -1) return null;
    assertWithin(this.cursor.source.name, length, LIMITS.textBytes, 'bytes in one text');
    const bytes = this.cursor.bytes(length);
    return flags & LATIN1 ? bytes.toString('latin1') : decodeText(bytes);
  }

  private strings(): Cells {
    return {
      kind: 'cells',
      cells: Array.from({ length: this.itemCount() }, () => {
        const value = this.item();
        if (value.kind !== 'cells') throw this.cursor.damaged('a character vector holds something else');
        return value.cells[0];
      }),
    };
  }

  /** A chain of pairs, in a loop, as a workspace can have more variables than the stack has frames. */
  private pairs(firstFlags: number): Value {
    const entries: Entry[] = [];
    let flags = firstFlags;
    for (; PAIRS.has(flags & 0xff); flags = this.cursor.int32()) {
      if (flags & HAS_ATTRIBUTES) this.item();
      const name = flags & HAS_TAG ? wordsOf(this.item())?.[0] : undefined;
      entries.push({ name: name ?? '', value: this.item() });
    }
    this.item(flags);
    return (firstFlags & 0xff) === TYPE.pairlist ? { kind: 'list', entries } : SKIPPED;
  }

  /** Its variables become attributes, which no search enters: environments can hold each other. */
  private environment(): Value {
    const attributes: Entry[] = [];
    const environment = this.remember({ kind: 'unreadable', attributes });
    this.cursor.skip(4);
    const [, frame, buckets] = [this.item(), this.item(), this.item(), this.item()];
    for (const chain of [frame, ...entriesOf(buckets).map(({ value }) => value)])
      for (const variable of entriesOf(chain)) attributes.push(variable);
    return environment;
  }

  private remember(value: Value): Value {
    this.references.push(value);
    return value;
  }

  private reference(index: number): Value {
    if (index < 1 || index > this.references.length)
      throw this.cursor.damaged('it refers to an object that it does not hold');
    return this.references[index - 1];
  }

  private skipItems(count: number): Value {
    for (let index = 0; index < count; index++) this.item();
    return SKIPPED;
  }

  private skipBytecode(): void {
    this.item();
    for (let constants = this.itemCount(); constants > 0; constants--) {
      const type = this.cursor.int32();
      if (type === TYPE.bytecode) this.budget.nested(() => this.skipBytecode());
      else this.skipCode(type);
    }
  }

  /** Calls inside byte code have a layout of their own, so that they can share parts. */
  private skipCode(firstType: number): void {
    let type = firstType;
    for (; CODE_PAIRS.has(type); type = this.cursor.int32()) {
      if (type === TYPE.codeDefinition) {
        this.cursor.skip(4);
        type = this.cursor.int32();
      }
      this.skipItems(type === TYPE.attributedCall || type === TYPE.attributedPairlist ? 2 : 1);
      this.budget.nested(() => this.skipCode(this.cursor.int32()));
    }
    if (type === TYPE.codeReference) this.cursor.skip(4);
    else this.item();
  }
}

/** The object of an expanded .rds, or the variables of an expanded .RData as a list. */
export function unserialize(source: ByteSource, workspace: boolean): Value {
  const cursor = new BinaryCursor(source, false, workspace ? 'RDX3\n'.length : 0);
  const format = cursor.bytes(2).toString('latin1');
  if (format !== 'X\n' && format !== 'B\n') throw cursor.damaged('it does not start as R data do');
  cursor.littleEndian = format === 'B\n';
  const version = cursor.int32();
  if (version !== 2 && version !== 3)
    throw new InputError(`${source.name} is in version ${version} of R's format; 2 and 3 can be read.`);
  cursor.skip(8);
  if (version === 3) cursor.skip(cursor.int32());
  return new Unserializer(cursor).item();
}
