// Guards what can leave the premises. A change that fails here needs a change to docs/privacy.md as well.
import protobuf from 'protobufjs';
import t from 'tap';
import { ANY_ID } from '../../../shared/wire/codec.js';
import { conversionOf, ENUMS, schema } from '../../../shared/wire/schema.js';

function walk(node: protobuf.ReflectionObject): protobuf.ReflectionObject[] {
  return [
    node,
    ...(node instanceof protobuf.Namespace || node instanceof protobuf.Type ? node.nestedArray.flatMap(walk) : []),
  ];
}

const fieldsOf = (root: protobuf.Root) =>
  walk(root).flatMap((node) => (node instanceof protobuf.Type ? node.fieldsArray : []));
const nameOf = (field: protobuf.Field) => `${field.parent?.name}.${field.name}`;

/** The fields that are not messages, enums, flags or 16-byte values, by their type. */
function openFields(root: protobuf.Root): Record<string, string[]> {
  const open: Record<string, string[]> = {};
  for (const field of fieldsOf(root)) {
    if (!field.map && (field.resolvedType || ['bool', 'bytes'].includes(field.type))) continue;
    const type = field.map ? 'map' : `${field.repeated ? 'repeated ' : ''}${field.type}`;
    (open[type] ??= []).push(nameOf(field));
  }
  for (const names of Object.values(open)) names.sort();
  return open;
}

t.test('the only text is a label or a public id, and the only numbers are these', async (t) => {
  t.strictSame(openFields(schema), {
    string: ['Label.text', 'PublicId.id'],
    uint32: [
      'ForwardClaim.strip',
      'Refused.retryAfterSeconds',
      'Request.id',
      'Request.protocol',
      'Response.id',
      'Scan.changedAt',
      'Stats.cached',
      'Stats.files',
      'Stats.parsed',
      'Update.count',
      'Update.index',
      'Version.major',
      'Version.minor',
      'Version.patch',
      'Welcome.unrotated',
    ],
  });
});

t.test('every bytes field holds 16 bytes and no text', async (t) => {
  const fields = fieldsOf(schema).filter((field) => field.type === 'bytes');
  t.ok(fields.length > 30);
  for (const field of fields) {
    // The field alone, in a message of its own name, so that any rule of its own applies.
    const alone = new protobuf.Type(field.parent!.name).add(
      new protobuf.Field(field.name, 1, 'bytes', field.repeated ? 'repeated' : undefined),
    );
    const send = (value: unknown) => {
      const part = field.repeated ? [value] : value;
      return conversionOf(alone).toWire(alone.name === 'Path' ? part : { [field.name]: part }, ANY_ID);
    };
    const accepted = ['ab'.repeat(16), 'ab'.repeat(17), 'sixteen letters!', 'z'.repeat(32), Buffer.alloc(16)].filter(
      (value) => {
        try {
          return send(value);
        } catch {
          return false;
        }
      },
    );
    t.strictSame(accepted, ['ab'.repeat(16)], nameOf(field));
  }
});

t.test('a new field that could carry text is noticed, and the codec will not carry it', async (t) => {
  const { root } = protobuf.parse(
    'syntax = "proto3"; message Outer { message Inner { string note = 1; } Inner inner = 1; map<string, bool> tags = 2; repeated uint32 codes = 3; }',
  );
  t.strictSame(openFields(root.resolveAll() as protobuf.Root), {
    string: ['Inner.note'],
    map: ['Outer.tags'],
    'repeated uint32': ['Outer.codes'],
  });
  t.throws(() => conversionOf(root.lookupType('Outer')), /note has the type string, which the wire does not allow/);
});

t.test('the enums of the schema and of the code are the same', async (t) => {
  const enums = walk(schema).filter((node) => node instanceof protobuf.Enum);
  t.strictSame(enums.map(({ name }) => name).sort(), Object.keys(ENUMS).sort());
  for (const { name, values } of enums) {
    const prefix = name.replace(/(?<=.)(?=[A-Z])/g, '_');
    const ours = ['unspecified', ...ENUMS[name]!].map((value) =>
      `${prefix}_${value.replaceAll('-', '_')}`.toUpperCase(),
    );
    t.strictSame(Object.keys(values).sort(), ours.sort(), name);
  }
});
