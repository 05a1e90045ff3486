// One field's name says little. The model's name and its other fields settle what it holds.
import { type Owner, ownerOf, ownerOfModel, ownerWords } from '../../../shared/taxonomy/owner.js';
import type { DataMatch, Taxonomy } from '../../../shared/taxonomy/taxonomy.js';
import { DOUBTFUL_PERSONS } from '../../../shared/taxonomy/vocabulary.js';
import { wordSet, wordsOf } from '../../../shared/taxonomy/words.js';
import type { Field } from '../../formats/schemas/fact.js';

interface Model<F extends Field = Field> {
  name: string;
  file: string;
  bases?: string[];
  fields: F[];
}

/** Only a person has these. */
const HUMAN = wordSet('person_name date_of_birth gender national_id passport nationality marital_status');
/** A person is likely to be meant where these are. */
const PERSONAL = wordSet('email phone photo');
/** Machines and places have these as often as people do. */
const SHARED_WITH_MACHINES = wordSet('username password auth_token ip_address mac_address device_id geolocation');
/** Fields of a connection to another system. */
const CONNECTION =
  /^(?:host|hostname|port|server|driver|dsn|database|dbname|endpoint|(?:base|server|api|jdbc|token)url|clientsecret)$/;
/** Names of what a person signs in with, as words run together. */
const SIGN_IN =
  /(?:log[io]n|signin|signup|register|registration|authenticate|invite|invitation|session|(?:reset|forgot|change|update|set)password|password(?:reset|change))(?:command|token|credential)?$/;
const FLAG_TYPE = /^(?:[\w.]{1,40}[<[]|[*?]|sql\.Null|null\.)?(?:bool|boolean|bit)(?:field)?\b|=>|^func\b/i;
/** A record with a name and an email address, and at most this many fields, stands for a person. */
const SMALL_RECORD = 4;
const PERSON: Owner = { kinds: ['person'], impersonal: false };

/** The fields of a model that hold personal data. */
export function personalFields<F extends Field>(model: Model<F>, taxonomy: Taxonomy): { field: F; match: DataMatch }[] {
  if (!model.fields.some(({ name }) => taxonomy.mayClassify(name))) return [];
  const fields = model.fields.filter(({ type }) => holdsValue(type));
  const owner = settledOwner({ ...model, fields }, taxonomy);
  const named = peopleNamedIn(fields, taxonomy);
  const found = fields.flatMap((field) => {
    const [first = '', ...rest] = wordsOf(field.name);
    const match =
      taxonomy.classify(field.name, owner) ??
      (named.has(first) && !owner.impersonal ? taxonomy.classify(rest.join(' '), PERSON) : undefined);
    return match ? { field, match } : [];
  });

  const words = ownerWords(model.name);
  const isPerson = owner.kinds.includes('person');
  const isConnection = fields.some(({ name }) => CONNECTION.test(wordsOf(name).join('')));
  const hasPeople =
    owner.kinds.length > 0 ||
    owner.subject !== undefined ||
    found.some(({ match }) => HUMAN.has(match.type.id) || PERSONAL.has(match.type.id)) ||
    SIGN_IN.test(words.join('')) ||
    fields.some(isReferenceToPerson);
  const postalParts = found.filter(({ match }) => match.type.id === 'postal_address').length;
  return found.filter(({ match: { type, subject, through } }) => {
    // Networks and mail have addresses too.
    if (type.id === 'postal_address' && through && postalParts === 1)
      return isPerson && !isConnection && !/mail|smtp/i.test(model.file);
    if (!SHARED_WITH_MACHINES.has(type.id) || (subject !== undefined && subject !== 'user')) return true;
    return hasPeople && (isPerson || !isConnection || type.id === 'ip_address');
  });
}

/** A flag, a function or a service is not the thing that it is named after. */
function holdsValue(type: string | undefined): boolean {
  if (type === undefined) return true;
  // In `Option<String>` the inner type counts.
  const inner = type.match(/\w+/g)?.at(-1) ?? '';
  return !FLAG_TYPE.test(type) && (/(?:property|column)$/i.test(inner) || !ownerOf(inner).worker);
}

function isReferenceToPerson({ name, type }: Field): boolean {
  const words = wordsOf(name);
  const isKey = /^(?:id|uuid)$/.test(words.at(-1) ?? '');
  if (!isKey && /str|char|text/i.test(type ?? 'string')) return false;
  return ownerOf(words.slice(0, isKey ? -1 : undefined).join(' ')).kinds.includes('person');
}

/** `ownerName` is a person's name when it stands beside `ownerEmail`. */
function peopleNamedIn(fields: Field[], taxonomy: Taxonomy): Set<string> {
  const reachable = fields.filter(({ name }) => PERSONAL.has(taxonomy.classify(name)?.type.id ?? ''));
  return new Set(reachable.map(({ name }) => wordsOf(name)[0] ?? '').filter((word) => DOUBTFUL_PERSONS.has(word)));
}

function settledOwner({ name, bases, fields }: Model, taxonomy: Taxonomy): Owner {
  const named = ownerOfModel(name, bases);
  if (named.impersonal) return named;
  // The types that are the model's own: `birthday`, but not `authorBirthday`.
  const own = fields.flatMap((field) => {
    const type = taxonomy.classify(field.name)?.type;
    return type && type !== taxonomy.classify(wordsOf(field.name).slice(1).join(' '))?.type ? type.id : [];
  });
  const person: Owner = { ...named, kinds: [...named.kinds, 'person'] };
  const isReachable = own.some((id) => PERSONAL.has(id));
  if (own.some((id) => HUMAN.has(id))) return person;
  if (own.includes('email') && fields.length <= SMALL_RECORD && fields.some((field) => /^name$/i.test(field.name)))
    return person;
  if (isReachable && fields.some((field) => /^full_?name$/i.test(field.name))) return person;

  const words = ownerWords(name);
  if (!DOUBTFUL_PERSONS.has(words.at(-1) ?? '')) return named;
  const isSomeones =
    ownerOf(words.at(-2) ?? '').subject !== undefined ||
    (words.join('') === 'profile' && fields.some(isReferenceToPerson));
  if (
    isReachable ||
    (isSomeones && named.kinds.includes('person')) ||
    bases?.some((base) => ownerOf(base).kinds.includes('person'))
  )
    return person;
  return { kinds: named.kinds.filter((kind) => kind !== 'person'), impersonal: false };
}
