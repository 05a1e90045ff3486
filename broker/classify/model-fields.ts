// One field's name says little. The model's name and its other fields settle what it holds.
import { type DataType, type Subject } from '../../shared/taxonomy/data-type.js';
import { type Owner, ownerOf, ownerOfModel, ownerWords } from '../../shared/taxonomy/owner.js';
import type { Taxonomy } from '../../shared/taxonomy/taxonomy.js';
import { DOUBTFUL_PERSONS } from '../../shared/taxonomy/vocabulary.js';
import { wordSet, wordsOf } from '../../shared/taxonomy/words.js';
import type { Field, ModelFact } from '../formats/schemas/fact.js';
import { plainType } from '../languages/children.js';

export type Personal<F extends Field> = F & { dataType: DataType; subject?: Subject };

/** Only a person has these. */
const HUMAN = wordSet('person_name date_of_birth gender national_id passport nationality marital_status');
/** A person is likely to be meant where these are. */
const PERSONAL = wordSet('email phone photo');
/** Machines and places have these as often as people do. */
const SHARED_WITH_MACHINES = wordSet('username password auth_token ip_address mac_address device_id geolocation');
/** Fields of a connection to another system. */
const CONNECTION =
  /^(?:host|hostname|port|server|driver|dsn|database|dbname|endpoint|(?:base|server|api|jdbc|token)url|clientsecret)$/;
const SIGN_IN = wordSet(
  'login signin signup register registration authenticate authentication reset forgot change invite invitation session',
);
const FLAG_TYPE = /^(?:[\w.]{1,40}[<[]|[*?]|sql\.Null|null\.)?(?:bool|boolean|bit)(?:field)?\b|=>|^func\b/i;

/** The fields of a model that hold personal data. */
export function personalFields<F extends Field>(
  model: Pick<ModelFact, 'name' | 'bases' | 'origin'> & { fields: F[] },
  taxonomy: Taxonomy,
): Personal<F>[] {
  const fields = model.fields.filter(({ name, type }) => taxonomy.mayClassify(name) && holdsValue(type));
  if (fields.length === 0) return [];
  const alone = new Set(fields.flatMap(({ name }) => taxonomy.classify(name)?.type.id ?? []));
  const bare = fields.flatMap(({ name }) =>
    wordsOf(name).length <= 2 && !ownerOf(wordsOf(name)[0] ?? '').subject
      ? (taxonomy.classify(name)?.type.id ?? [])
      : [],
  );
  const words = ownerWords(model.name);
  const owner = settledOwner(ownerOfModel(model.name, model.bases), words, alone, bare);

  const isAboutPeople = owner.kinds.length > 0 || owner.subject !== undefined;
  const isConnection =
    !owner.kinds.includes('person') && model.fields.some(({ name }) => CONNECTION.test(wordsOf(name).join('')));
  const hasPeople =
    isAboutPeople ||
    [...alone].some((id) => HUMAN.has(id) || PERSONAL.has(id)) ||
    words.some((word) => SIGN_IN.has(word)) ||
    model.fields.some(({ name }) => isReferenceToPerson(name));
  return fields.flatMap((field): Personal<F>[] => {
    const match = taxonomy.classify(field.name, owner);
    if (!match) return [];
    const isOwned = match.subject !== undefined && match.subject !== 'user';
    if (
      SHARED_WITH_MACHINES.has(match.type.id) &&
      !isOwned &&
      (!hasPeople || (isConnection && match.type.id !== 'ip_address'))
    )
      return [];
    return [{ ...field, dataType: match.type, ...(match.subject && { subject: match.subject }) }];
  });
}

/** A flag, a function or a service is not the thing that it is named after. */
function holdsValue(type: string | undefined): boolean {
  return type === undefined || (!FLAG_TYPE.test(type) && !ownerOf(plainType(type)).worker);
}

function isReferenceToPerson(name: string): boolean {
  return ownerOf(name.replace(/_?(?:id|Id|ID|uuid|Uuid)$/, '')).kinds.includes('person');
}

/** `alone` holds the types that the fields name by themselves, and `bare` those that are not someone else's. */
function settledOwner(named: Owner, words: string[], alone: Set<string>, bare: string[]): Owner {
  if (named.worker) return named;
  if (bare.some((id) => HUMAN.has(id)) && !named.impersonal) return { ...named, kinds: [...named.kinds, 'person'] };
  if (!DOUBTFUL_PERSONS.has(words.at(-1) ?? '') || named.impersonal) return named;
  const isPerson =
    [...alone].some((id) => HUMAN.has(id) || PERSONAL.has(id)) ||
    (words.length > 1 && ownerOf(words.at(-2) ?? '').subject !== undefined && named.kinds.includes('person'));
  return isPerson
    ? { ...named, kinds: [...named.kinds, 'person'] }
    : { kinds: named.kinds.filter((kind) => kind !== 'person'), impersonal: false };
}
