import t from 'tap';
import { PersonalModels } from '../../../broker/classify/data/personal-models.js';
import { extractFile } from '../../../broker/extract/extract-file.js';
import { modelDetector } from '../../../broker/extract/models/detector.js';
import { languageOf } from '../../../broker/languages/registry.js';
import { RepositoryFacts } from '../../../broker/resolve/repository-facts.js';
import { Taxonomy } from '../../../shared/taxonomy/taxonomy.js';
import { type Files, findingsOf, node } from '../../support/systems.js';

async function dataOf(files: Files) {
  const findings = await findingsOf({ ...node(''), ...files });
  return findings
    .flatMap((finding) =>
      finding.kind === 'data'
        ? [finding.place.line, ...Object.values(finding.type), finding.subject].filter(Boolean).join(' ')
        : [],
    )
    .sort();
}

/** Each declares a customer with a name on line 2, an email address on line 3, and a flag. */
const CUSTOMERS = {
  'A.java':
    'class Customer { @Column(name = "n")\n String name;\n String email; boolean phone; static String password; }',
  'B.java': 'record CustomerDto(\nString name,\nString email, Boolean phone) {}',
  'a.go': 'package a; type Customer struct {\n\tName string `json:"n"` // }\n\tEmail *string\n\tPhone bool\n}',
  'a.ts': 'interface Customer {\n name: string;\n email?: string; phone: boolean; setPassword: (a: string) => void }',
  'a.js': 'class Customer { constructor(a) {\n this.name = a;\n this.email = a; } }',
  'a.py': 'class Customer(models.Model):\n  name = models.CharField()\n  email: str\n  phone = models.BooleanField()',
  'a.rb': 'class Customer\n  attr_accessor :name\n  field :email\n  field :phone, type: Boolean\nend',
  'a.php': `<?php class Customer extends Model { protected $fillable = [\n'name',\n'email']; private bool $phone; }`,
  'A.cs':
    'class Customer { [Required]\n public string Name { get; set; }\n public string? Email { get; } public bool Phone; }',
  'a.kt': 'data class Customer(\n val name: String,\n var email: String?, val phone: Boolean)',
  'a.scala': 'case class Customer(\n name: String,\n email: String, phone: Option[Boolean])',
  'a.rs': 'struct Customer {\n pub name: String,\n email: Option<String>, phone: bool }',
  'a.swift': 'struct Customer {\n let name: String\n var email: String\n var phone: Bool\n}',
  'a.c': 'typedef struct {\n char *name;\n char email[80]; bool phone; } customer;',
  'a.cpp': 'class Customer {\n std::string name;\n std::string email; bool phone; };',
  'a.vue': '<template><p/></template>\n<script lang="ts">interface Customer { name: string;\nemail: string }</script>',
  'mongoose.js':
    'const customerSchema = new mongoose.Schema({\n profile: { name: String },\n email: { type: String }, phone: { type: Boolean } });',
  'sequelize.js': `sequelize.define('Customer', {\n name: DataTypes.STRING,\n email: { type: DataTypes.STRING }, phone: DataTypes.BOOLEAN });`,
  'init.js': 'Customer.init({\n name: DataTypes.STRING,\n email: DataTypes.STRING }, { sequelize });',
  'drizzle.ts': `export const a = pgTable('customers', {\n name: text('n').notNull(),\n email: text(), phone: boolean().default(false) });`,
  'zod.ts':
    'const CustomerSchema = z.object({\n name: z.string(),\n email: z.string().email(), phone: z.boolean().optional() });',
  'knex.js': `exports.up = (knex) => knex.schema.createTable('customers', (table) => {\n table.string('name');\n table.text('email').unique(); table.boolean('phone'); });`,
  'kysely.ts': `db.schema.createTable('customer')\n.addColumn('name', 'text')\n.addColumn('email', 'text').addColumn('phone', 'boolean');`,
  'db/schema.rb':
    'create_table "customers" do |t|\n  t.string "name"\n  t.citext :email\n  t.boolean :phone\n  t.index ["password"]\nend',
  'laravel.php': `<?php Schema::create('customers', function ($table) {\n $table->string('name');\n $table->string('email')->unique(); });`,
  'alembic.py': `op.create_table('customers',\n sa.Column('name', sa.String()),\n sa.Column('email', sa.Text), sa.Column('phone', sa.Boolean()))`,
  'ent.go':
    'package a; func (Customer) Fields() []ent.Field { return []ent.Field{\n field.String("name"),\n field.String("email").Unique(), field.Bool("phone")} }',
  'embedded.go': 'package a; const ddl = `create table customers (\n name text,\n email text)`',
  'a.sql':
    'CREATE TABLE IF NOT EXISTS shop."customers" ( -- ssn text,\n `name` varchar(9, 1) DEFAULT \'a,b\',\n [email] text, phone tinyint(1), UNIQUE KEY password (email));',
  'a.prisma': 'model Customer {\n name String @map("n")\n email String?\n phone Boolean\n @@index([password])\n}',
  'a.proto':
    'message Customer {\n string name = 1 [deprecated = true];\n oneof a { string email = 2; } bool phone = 3; enum E { PASSWORD = 0; } }',
  'a.graphql': 'type Customer implements Node {\n name(password: String): String\n email: [String!] phone: Boolean! }',
  'api.yml':
    'components: { schemas: { Customer: { allOf: [{ properties: {\n  name: {},\n  email: {}, phone: { type: boolean } } }] } } }\nopenapi: 3.0.0',
  'db/changelog.xml':
    '<databaseChangeLog><changeSet><createTable tableName="customer">\n<column name="name"/>\n<column name="email"/><column name="phone" type="BOOLEAN"/></createTable></changeSet></databaseChangeLog>',
  'db/changelog.yml':
    'databaseChangeLog: [{ changeSet: { changes: [{ addColumn: { tableName: customer, columns: [\n  column: { name: name },\n  column: { name: email }] } }] } }]',
  'Customer.hbm.xml':
    '<hibernate-mapping><class name="shop.Customer">\n<property name="name"/>\n<property name="email"/></class></hibernate-mapping>',
};
for (const [path, text] of Object.entries(CUSTOMERS))
  t.test(`finds the fields in ${path}`, async (t) =>
    t.strictSame(await dataOf({ [path]: text }), ['2 person_name customer', '3 email customer']),
  );

const CASES: [string, Files, string[]][] = [
  ['a thing has a name', { 'a.ts': 'interface Product { name: string; state: string; code: string }' }, []],
  [
    'a service is no model',
    { 'a.ts': 'class LoginService { password: string } class Form { email: EmailService }' },
    [],
  ],
  [
    'settings are no model',
    {
      'a.go':
        'package a\ntype Config struct { Admin struct { Email string } }\ntype A struct { Email string `env:"E"` }',
    },
    [],
  ],
  [
    "a machine's credentials",
    {
      'a.ts':
        'interface BasicAuth { user: string; password: string } interface Source { userId: number; host: string; password: string }',
    },
    [],
  ],
  [
    "a person's credentials",
    { 'a.ts': 'interface LoginRequest { username: string; password: string }' },
    ['1 password', '1 username'],
  ],
  [
    'a network address',
    { 'a.ts': 'interface IpAddress { address: string } interface Member { address: string; name: string }' },
    [],
  ],
  [
    'a postal address',
    { 'a.ts': 'interface Address { city: string;\nstate: string }' },
    ['1 postal_address', '2 postal_address'],
  ],
  ['a client that is a program', { 'a.sql': 'create table clients (name text, address text);' }, []],
  [
    'a client that is a person',
    { 'a.sql': 'create table clients (name text,\nbirth_date date);' },
    ['1 person_name', '2 date_of_birth'],
  ],
  [
    'a name beside a phone',
    { 'a.ts': 'interface Parcel { receiverName: string;\nreceiverPhone: string; ownerName: string }' },
    ['1 person_name', '2 phone'],
  ],
  ['a base says whose', { 'A.java': 'class Driver extends Employee { String name; }' }, ['1 person_name employee']],
  ["a framework's user", { 'a.py': 'class Staff(AbstractBaseUser):\n  pass' }, ['1 password employee']],
  [
    "a user's name, where users have no user name",
    { 'a.ts': 'interface User { name: string }\ninterface Vote { userName: string }' },
    ['1 person_name user', '2 person_name'],
  ],
  [
    'columns dropped or renamed later',
    {
      'db/V9__a.sql': 'create table t (ssn text, phone text,\niban text); create table old (gender text);',
      'db/V10__b.sql':
        'alter table t drop column if exists ssn, add email text;\n\nalter table t rename column phone to note; drop table old;',
    },
    ['1 email', '2 bank_account'],
  ],
  [
    'a migration that is taken back',
    {
      'db/1.sql': 'create table t (ssn text);\n-- +goose Down\ndrop table t;',
      'db/2.down.sql': 'drop table t;',
      'db/drop-all.sql': 'drop table t;',
      'db/migrate/3.rb':
        'def up\n  add_column :t, :email, :string\n  add_column :t, :phone, :string\nend\ndef down\n  remove_column :t, :email\nend',
      'db/migrate/4.rb': 'remove_column :t, :phone, :string',
    },
    ['1 national_id', '2 email'],
  ],
  [
    "a vendor's schema",
    {
      'api.yml':
        'openapi: 3.0.0\nservers: [{ url: "https://api.stripe.com" }]\ncomponents: { schemas: { A: { properties: { ssn: {} } } } }',
    },
    [],
  ],
];
for (const [what, files, expected] of CASES) t.test(what, async (t) => t.strictSame(await dataOf(files), expected));

t.test('files with no personal field are not parsed', async (t) => {
  const files = {
    'A.java': '@Table(name = "a") class Product { String name; void send(String email) { String password = ""; } }',
    'B.java': 'class UserService { String email; }',
    'a.go': 'package a\ntype Job struct { ID int }\nfunc run() {\n\tvar email string\n}',
    'a.ts': 'export function send(email: string) {}',
  };
  const cued = Object.entries(files).filter(([path, text]) =>
    modelDetector.cue(text, { path, language: languageOf(path) }),
  );
  t.strictSame(cued, []);
});

t.test("the user's own types are found, and inherited fields are listed", async (t) => {
  const dataTypes = [
    { id: 'tier', name: 'Tier', category: 'other', sensitivity: 'personal', words: ['loyalty tier'], ownedWords: {} },
  ];
  const text = 'class Card { String loyaltyTier; }';
  const facts = new Map([
    ['Card.java', await extractFile({ path: 'Card.java', text, options: { dataTypes } })],
    ['Gold.java', await extractFile({ path: 'Gold.java', text: 'class Gold extends Card { String iban; }' })],
  ]);
  const models = new PersonalModels(new RepositoryFacts('shop', [], facts), new Taxonomy(dataTypes));
  t.strictSame(
    models.fieldsOf('Gold').map(({ type }) => type.id),
    ['bank_account', 'tier'],
  );
  t.strictSame(await extractFile({ path: 'Card.java', text }), []);
});

t.test('a message of a shared .proto belongs to the services that speak it', async (t) => {
  const proto =
    'service Payment { rpc Charge(Bill) returns (Bill); } message Bill { Card card = 1; } message Card { string cvv = 1; }';
  const grpc = "const grpc = require('@grpc/grpc-js');\n";
  const findings = await findingsOf({
    ...node('payment', `${grpc}server.addService(shop.Payment.service, { charge });`),
    ...node('checkout', `${grpc}new shop.Payment(address, grpc.credentials.createInsecure());`),
    ...node('ads'),
    ...Object.fromEntries(['payment', 'checkout', 'ads'].map((name) => [`${name}/shop.proto`, proto])),
  });
  t.strictSame(
    findings.flatMap((finding) => (finding.kind === 'data' ? finding.component : [])),
    ['checkout', 'payment'],
  );
});
