import fc from 'fast-check';
import t from 'tap';
import { DATA_TYPES } from '../../../shared/taxonomy/data-types.js';
import { Taxonomy } from '../../../shared/taxonomy/taxonomy.js';
import { lastWordOf, wordsOf } from '../../../shared/taxonomy/words.js';

const taxonomy = new Taxonomy();

t.test('there are at least 130 types, each with its own id', async (t) => {
  t.ok(new Set(DATA_TYPES.map(({ id }) => id)).size >= 130);
  t.equal(new Set(DATA_TYPES.map(({ id }) => id)).size, DATA_TYPES.length);
});

t.test('every word leads to its own type, in every naming convention', async (t) => {
  const conventions = [
    (words: string) => words.replaceAll(' ', '_'),
    (words: string) => words.replaceAll(' ', '-').toUpperCase(),
    (words: string) => words.replace(/ (.)/g, (_, letter: string) => letter.toUpperCase()),
  ];
  const wrong = DATA_TYPES.flatMap((type) =>
    [['', type.words] as const, ...Object.entries(type.ownedWords)].flatMap(([kind, words]) =>
      words
        .flatMap((word) => conventions.map((spell) => spell(word)))
        .filter(
          (name) =>
            !taxonomy.mayClassify(name) ||
            taxonomy.classify(name, { kinds: kind ? [kind as 'person'] : [], impersonal: false })?.type !== type,
        ),
    ),
  );
  t.strictSame(wrong, []);
});

const verdict = (written: string) => {
  const [name = '', owner] = written.split('.').reverse();
  const match = taxonomy.classify(name, owner);
  return match && [match.type.id, match.subject].filter(Boolean).join(' ');
};

t.test('names that hold personal data', async (t) => {
  const expected = {
    ssn: 'national_id',
    getFirstName: 'person_name',
    firstname: 'person_name',
    passwordHash: 'password',
    avatar_url: 'photo',
    'CustomerDto.name': 'person_name customer',
    'employees.address': 'postal_address employee',
    'Patient.condition': 'diagnosis patient',
    'Address.state': 'postal_address',
    'CreditCard.number': 'payment_card',
    'Store.customerEmail': 'email customer',
    'HotelBooking.email': 'email',
    'contacts.gender_id': 'gender contact',
    'Order.billingCity': 'postal_address',
  };
  t.strictSame(Object.fromEntries(Object.keys(expected).map((name) => [name, verdict(name)])), expected);
});

t.test('names that do not', async (t) => {
  const names = `name address code state cold Product.name Order.state User.roleName User.lastLogin emailVerified smtpPassword
    emailTemplate hasPassword maxAge passwordLength phoneCount supportEmail Warehouse.phone StoreAddress.city MailConfig.password
    metric_family_name password_url User.email_type`;
  t.strictSame(names.split(/\s+/).filter(verdict), []);
});

t.test('lastWordOf is the last of wordsOf', async (t) => {
  const pieces = fc.constantFrom('user', 'Names', 'ID', 'IDs', 'A', 's', '_', '-', '2', 'é', 'x'.repeat(70));
  const names = fc
    .sample(fc.array(pieces, { maxLength: 6 }), { seed: 1, numRuns: 2000 })
    .map((parts) => parts.join(''));
  t.strictSame(
    names.filter((name) => lastWordOf(name) !== (wordsOf(name).at(-1) ?? '')),
    [],
  );
});
