// Most items matter only to the linker, and decoding them would be most of the cost of storing an update. Skimming
// checks one against the schema without building anything. It knows only the usual encoding, and never refuses: what
// it does not accept goes to the decoder.
import protobuf from 'protobufjs';
import { LIMITS } from '../../shared/wire/messages.js';
import { ENUMS, PUBLIC_ID, schema } from '../../shared/wire/schema.js';

/** Items that storing reads: they make a repository's surface, its skipped files and its labels. */
const NOTABLE = new Set(['Item.skipped', 'Item.label', 'Finding.component', 'Finding.forward']);
const VARINT = 0;
const LENGTH_DELIMITED = 2;

type Check = (bytes: Buffer, start: number, end: number) => boolean;

function enumCheck({ name, values }: protobuf.Enum): Check | undefined {
  const known = new Set(Object.values(values).filter((value) => value !== 0));
  return known.size === ENUMS[name]?.length ? (bytes, start) => known.has(bytes[start] ?? 0) : undefined;
}

function fieldCheck(field: protobuf.Field): Check | undefined {
  const name = `${field.parent?.name}.${field.name}`;
  if (NOTABLE.has(name)) return undefined;
  if (name === 'PublicId.id') return (bytes, start, end) => PUBLIC_ID.test(bytes.toString('latin1', start, end));
  if (name === 'Path.segments') return (_, start, end) => end === start || end - start === 16;
  if (field.resolvedType instanceof protobuf.Type) return messageCheck(field.resolvedType);
  if (field.resolvedType instanceof protobuf.Enum) return enumCheck(field.resolvedType);
  if (field.type === 'bytes') return (_, start, end) => end - start === 16;
  return field.type === 'bool' ? (bytes, start) => bytes[start] === 1 : undefined;
}

function messageCheck(type: protobuf.Type): Check {
  const checks = new Array<Check | undefined>(256).fill(undefined);
  // Sets of fields, with a bit for each number.
  let [required, repeated, branches] = [0, 0, 0];
  for (const field of type.fieldsArray) {
    // A higher number would need a second byte in its tag.
    if (field.id > 15) return () => false;
    const isVarint = field.type === 'bool' || field.resolvedType instanceof protobuf.Enum;
    checks[(field.id << 3) | (isVarint ? VARINT : LENGTH_DELIMITED)] = fieldCheck(field);
    if (field.repeated) repeated |= 1 << field.id;
    else if ((field.partOf?.oneof.length ?? 0) > 1) branches |= 1 << field.id;
    else if (!field.partOf && field.type !== 'bool') required |= 1 << field.id;
  }
  return (bytes, start, end) => {
    let seen = 0;
    for (let at = start, count = 1; at < end; count++) {
      const tag = bytes[at++] ?? 0;
      const bit = 1 << (tag >> 3);
      if (seen & bit & ~repeated || count > LIMITS.pathSegments) return false;
      seen |= bit;
      let length = 1;
      if ((tag & 7) === LENGTH_DELIMITED) {
        length = bytes[at++] ?? 0;
        if (length > 127) length += ((bytes[at++] ?? 0) << 7) - 128;
        if (length >= 1 << 14) return false;
      } else if ((bytes[at] ?? 0) > 127) return false;
      if (at + length > end || !checks[tag]?.(bytes, at, at + length)) return false;
      at += length;
    }
    const chosen = seen & branches;
    return (seen & required) === required && (branches === 0 || (chosen !== 0 && (chosen & (chosen - 1)) === 0));
  };
}

const itemCheck = messageCheck(schema.lookupType('portolan.v1.Item'));

/** True only for a valid finding that is no part of its repository's surface. */
export function isRoutineFinding(item: Buffer): boolean {
  return itemCheck(item, 0, item.length);
}
