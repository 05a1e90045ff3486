// Converts between our values and protobufjs's by walking the schema, so the schema alone decides what can be sent:
// a property that it does not name is never read, and a new field is checked without new code.
import protobuf from 'protobufjs';
import { METHODS, PROTECTIONS } from '../inventory/findings.js';
import { REASONS, SKIP_REASONS } from '../inventory/reasons.js';
import { packagePath } from '../package-path.js';
import { LIMITS, REFUSALS, WireError } from './messages.js';

export const schema = protobuf.loadSync(packagePath('proto/portolan/v1/uplink.proto')).resolveAll();

/** Our spelling of each enum's values. */
export const ENUMS: Record<string, readonly string[]> = {
  ComponentRole: ['service', 'datastore'],
  VendorRole: ['third_party', 'datastore'],
  Method: METHODS,
  Protection: PROTECTIONS,
  Reason: Object.keys(REASONS),
  SkipReason: SKIP_REASONS,
  Refusal: REFUSALS,
};

export const PUBLIC_ID = /^[a-z0-9][a-z0-9._-]{0,63}$/;

/** The ids that may travel as they are. */
export interface PublicIds {
  has(id: string): boolean;
}

/** Each direction checks its input, and throws a `WireError`. */
interface Conversion {
  toWire(value: unknown, publicIds: PublicIds): unknown;
  fromWire(value: unknown): unknown;
}

type Fields = Record<string, unknown>;

function malformed(where: protobuf.ReflectionObject, problem: string): never {
  throw new WireError('malformed', `${where.fullName.slice(1)} ${problem}`);
}

/** A conversion that changes nothing. */
function checked(field: protobuf.Field, expected: string, accepts: (value: unknown) => boolean): Conversion {
  const check = (value: unknown): unknown => (accepts(value) ? value : malformed(field, `is not ${expected}`));
  return { toWire: check, fromWire: check };
}

function opaque(field: protobuf.Field): Conversion {
  return {
    toWire: (value) =>
      typeof value === 'string' && /^[0-9a-f]{32}$/.test(value)
        ? Buffer.from(value, 'hex')
        : malformed(field, 'is not 16 bytes'),
    fromWire: (value) =>
      Buffer.isBuffer(value) && value.length === 16 ? value.toString('hex') : malformed(field, 'is not 16 bytes'),
  };
}

function enumeration(type: protobuf.Enum): Conversion {
  const prefix = type.name.replace(/(?<=.)(?=[A-Z])/g, '_');
  const numbers = new Map<unknown, number>();
  const names = new Map<unknown, string>();
  for (const name of ENUMS[type.name] ?? []) {
    const number = type.values[`${prefix}_${name.replaceAll('-', '_')}`.toUpperCase()];
    if (number === undefined) continue;
    numbers.set(name, number);
    names.set(number, name);
  }
  return {
    toWire: (value) => numbers.get(value) ?? malformed(type, 'lacks this value'),
    fromWire(value) {
      if (!value) malformed(type, 'is missing');
      const name = names.get(value);
      if (name === undefined) throw new WireError('unsupported', `${type.name} has a value from a later version`);
      return name;
    },
  };
}

function list(field: protobuf.Field, entry: Conversion, limit: number): Conversion {
  const entries = (value: unknown): unknown[] => {
    if (!Array.isArray(value)) malformed(field, 'is not a list');
    if (value.length > limit) throw new WireError('too-large', `${field.fullName.slice(1)} has over ${limit} entries`);
    return value;
  };
  return {
    toWire: (value, publicIds) => entries(value).map((each) => entry.toWire(each, publicIds)),
    fromWire: (value) => entries(value).map((each) => entry.fromWire(each)),
  };
}

function isLabel(value: unknown): boolean {
  return (
    typeof value === 'string' && /^[^\p{Cc}\p{Cs}]+$/u.test(value) && Buffer.byteLength(value) <= LIMITS.labelBytes
  );
}

/** Fields with a rule of their own. No other field may be a string. */
const SPECIAL: Record<string, (field: protobuf.Field) => Conversion> = {
  'Label.text': (field) => checked(field, 'short plain text', isLabel),
  'PublicId.id'(field) {
    const form = checked(field, 'an id', (value) => typeof value === 'string' && PUBLIC_ID.test(value));
    return {
      ...form,
      toWire: (value, publicIds) =>
        publicIds.has(form.toWire(value, publicIds) as string) ? value : malformed(field, 'is not a built-in id'),
    };
  },
  'Path.segments'(field) {
    const name = opaque(field);
    const segment: Conversion = {
      toWire: (value, publicIds) => (value === null ? Buffer.alloc(0) : name.toWire(value, publicIds)),
      fromWire: (value) => ((value as Uint8Array).length === 0 ? null : name.fromWire(value)),
    };
    return list(field, segment, LIMITS.pathSegments);
  },
};

/** Messages that stand for the value of their only field. */
const WRAPPERS = new Set(['PublicId', 'Path']);

function single(field: protobuf.Field): Conversion {
  if (field.resolvedType instanceof protobuf.Type) return conversionOf(field.resolvedType);
  if (field.resolvedType instanceof protobuf.Enum) return enumeration(field.resolvedType);
  if (field.type === 'bytes') return opaque(field);
  if (field.type === 'bool') return checked(field, 'true or false', (value) => typeof value === 'boolean');
  if (field.type === 'uint32') return checked(field, 'a count', (value) => value === Number(value) >>> 0);
  throw new Error(`${field.fullName} has the type ${field.type}, which the wire does not allow`);
}

function fieldConversion(field: protobuf.Field): Conversion {
  const special = SPECIAL[`${field.parent?.name}.${field.name}`];
  if (special) return special(field);
  return field.repeated ? list(field, single(field), LIMITS.listEntries) : single(field);
}

/**
 * A oneof named `kind` becomes a discriminated union, with the chosen message's fields beside `kind`.
 * Any other oneof becomes an object with one property.
 */
export function conversionOf(type: protobuf.Type): Conversion {
  // protobufjs shows each `optional` field as a oneof of one.
  const choice = type.oneofsArray.find((oneof) => oneof.oneof.length > 1);
  const flat = choice?.name === 'kind';
  const fields = type.fieldsArray.map((field) => ({
    name: field.name,
    optional: Boolean(field.partOf),
    branch: field.partOf === choice,
    conversion: fieldConversion(field),
  }));
  const wrapped = WRAPPERS.has(type.name) ? type.fieldsArray[0]?.name : undefined;

  function objectOf(value: unknown): Fields {
    return typeof value === 'object' && value !== null ? (value as Fields) : malformed(type, 'is missing');
  }

  return {
    toWire(value, publicIds) {
      const from = wrapped ? { [wrapped]: value } : objectOf(value);
      const to: Fields = {};
      let branches = 0;
      for (const { name, optional, branch, conversion } of fields) {
        const part = branch && flat ? (from.kind === name ? from : undefined) : from[name];
        if (part === undefined && optional) continue;
        if (branch) branches++;
        const converted = conversion.toWire(part, publicIds);
        // Leaving defaults out gives each value one encoding, which item ids rely on.
        if (converted || optional) to[name] = converted;
      }
      if (choice && branches !== 1) malformed(choice, 'does not hold exactly one field');
      return to;
    },
    fromWire(value) {
      const from = objectOf(value);
      if (from.$unknowns) throw new WireError('unsupported', `${type.name} has a field from a later version`);
      const to: Fields = {};
      let branches = 0;
      for (const { name, optional, branch, conversion } of fields) {
        if (optional && !Object.hasOwn(from, name)) continue;
        if (branch) branches++;
        if (branch && flat) Object.assign(to, { kind: name }, conversion.fromWire(from[name]));
        else to[name] = conversion.fromWire(from[name]);
      }
      if (choice && branches !== 1) malformed(choice, 'does not hold exactly one field');
      return wrapped ? to[wrapped] : to;
    },
  };
}
