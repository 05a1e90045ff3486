// Where personal data begins: in a name that the taxonomy knows, or in an object of a model that holds some.
import type { Protection } from '../../shared/inventory/findings.js';
import type { Step } from '../../shared/inventory/local.js';
import { remembered } from '../../shared/remembered.js';
import type { DataType } from '../../shared/taxonomy/data-type.js';
import { ownerOf, ownerWords } from '../../shared/taxonomy/owner.js';
import type { Taxonomy } from '../../shared/taxonomy/taxonomy.js';
import { DOUBTFUL_PERSONS } from '../../shared/taxonomy/vocabulary.js';
import { wordsOf } from '../../shared/taxonomy/words.js';
import { isCallersAddress } from '../extract/flows/cue.js';
import { coreType } from '../statements/summary/things.js';
import { followedBy, keyOf, made, union, withParts, type Datum, type Held } from './held.js';
import type { Models } from './models.js';

export type Place = Omit<Step, 'note'>;

const SETTINGS =
  /(?:^|[a-z_])(?:Config(?:uration)?s?|Settings|Properties|Constants|Env)$|(?:^|_)(?:config(?:uration)?s?|conf|cfg|nconf|viper|[fF]aker|settings|env|environ|environment|properties|constants|secrets)$/;
/** Objects whose keys are named after fields, and hold something about them. */
const ABOUT_FIELDS =
  /^(?:err|error|label|message|msg|rule|validator|validation|schema|column|field|placeholder|style|ref|touched|translation|text|string|icon|type|kind|enum|key|select|order|sort|template|route|path|url|flag|pattern)$/;
/** The address that mail is sent from, and the like. */
const OUR_OWN = /^(?:get|_)?(?:[fF]rom|[nN]o_?[rR]eply|[lL]ocal)_?[A-Za-z]/;
/** `idsWithEmail` holds ids, and so does WebAuthn's `userHandle`. */
const ONLY_ALIKE = /[a-z]With(?:out)?[A-Z]|_with(?:out)?_|^user_?[hH]andle$/;
const PLAIN_TYPE =
  /^(?:string|str|char|charsequence|text|bytes?|any|object|unknown|interface|var|val|auto|mixed|date\w*|local\w+|instant|time|double|float\d*|f64|decimal|bigdecimal|number|null\w+|inetaddress|ip\w*|ur[il]|uuid|\w*file|blob|inputstream)$/i;

export class Sources {
  private readonly types = new Map<string, DataType | undefined>();
  private readonly variables = new Map<string, string | undefined>();

  constructor(
    private readonly taxonomy: Taxonomy,
    private readonly models: Models,
  ) {}

  typeOf(name: string, owner = ''): DataType | undefined {
    if (isCallersAddress(name, owner)) return this.typeOf('clientIp');
    if (!this.taxonomy.mayClassify(name)) return undefined;
    const key = `${owner} ${name}`;
    if (!this.types.has(key)) {
      const isAbout = ABOUT_FIELDS.test(wordsOf(owner).at(-1) ?? '') && !/^(?:order|message)$/i.test(owner);
      const match =
        isAbout || OUR_OWN.test(name) || ONLY_ALIKE.test(name) ? undefined : this.taxonomy.classify(name, owner);
      // An `Account` or a `Client` is a person only where its model shows so.
      // So is the `address` of an address a street, and not an email address.
      const isDoubtful =
        (match?.through === 'address' && /^address$/i.test(name)) ||
        (match?.through === 'person' &&
          (owner !== 'profile' || match.type.category === 'contact') &&
          DOUBTFUL_PERSONS.has(ownerWords(owner).at(-1) ?? ''));
      const isDeclared = (): boolean => this.models.fieldsOf(owner).some(({ type }) => type.id === match?.type.id);
      // `gender_id` is a key into a table of choices, which is as often looked up as given to a person.
      const isKey = /(?:_id|[a-z]I[dD])s?$/.test(name) && !match?.type.words.some((word) => word.endsWith(' id'));
      this.types.set(key, isKey || (isDoubtful && !isDeclared()) ? undefined : match?.type);
    }
    return this.types.get(key);
  }

  /** A value that is kept under a name. If nothing else is known of it, the name says what it is. */
  named(held: Held, name: string, owner: string | undefined, step: Step): Held {
    if (held.data.length > 0 || held.nature === 'fixed' || held.nature === 'static' || held.nature === 'made')
      return held;
    const type = this.typeOf(name, owner);
    if (!type) return held;
    const protection = held.nature === 'unknown' ? protectionNamed(name) : held.nature;
    const datum = { type, protection, trail: followedBy(undefined, step), assumed: undefined, passed: undefined };
    return { nature: held.nature, data: [datum], parts: held.parts, owner: held.owner };
  }

  /** Whether a variable of this declared type can be what its name says: a `boolean email` cannot. */
  fits(written: string | undefined): boolean {
    const name = written === undefined ? undefined : coreType(written).at(-1);
    return name === undefined || PLAIN_TYPE.test(name) || (name !== 'Email' && this.typeOf(name) !== undefined);
  }

  /** Adds the fields of a model to an object that comes from elsewhere. */
  modelled(held: Held, model: string, step: Step, loaded = false): Held {
    const fields = this.models.fieldsOf(model, step.file).filter(({ name }) => !held.parts?.has(keyOf(name)));
    if (fields.length === 0) return held;
    const trail = followedBy(undefined, step);
    const assumed = { model, loaded };
    const parts = fields.map(({ name, type }): [string, Held] => {
      const datum: Datum = { type, protection: protectionNamed(name), trail, assumed, passed: undefined };
      return [name, { nature: 'unknown', data: [datum], parts: undefined, owner: undefined }];
    });
    // It is this model now, so another name for it adds no other model's fields.
    return made(union([held, withParts(parts)]), model);
  }

  /** The model that an untyped variable such as `currentUser` is named after. */
  modelNamed(variable: string): string | undefined {
    if (!this.variables.has(variable)) {
      const words = wordsOf(variable).filter((word) => !/^(?:current|new|existing|saved|created|updated)$/.test(word));
      const model = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
      // A plural is as often a list of ids.
      const isPersonal =
        !/[^s]s$/.test(variable) && ownerOf(model).kinds.some((kind) => kind !== 'session') && this.models.has(model);
      this.variables.set(variable, isPersonal ? model : undefined);
    }
    return this.variables.get(variable);
  }
}

/** Whether a name is that of a constant, or of the program's own settings. */
export const isFixedName = remembered(
  (name) => /^[A-Z][A-Z\d_]{2,}$/.test(name) || (SETTINGS.test(name) && !/user|account|profile/i.test(name)),
);

export function isFlag(name: string, type: string | undefined): boolean {
  return /^(?:is|has|should|can|include|show)(?:[A-Z]|_[a-z])/.test(name) || /^bool(?:ean)?$/i.test(type ?? '');
}

/** A variable of one model's type does not hold what was assumed of another. */
export function withoutOtherModels(held: Held, model: string): Held {
  const parts = [...(held.parts ?? [])];
  const own = parts.filter(([, { data }]) => !data.some(({ assumed }) => assumed && assumed.model !== model));
  return own.length === parts.length ? held : { ...held, nature: 'unknown', parts: new Map(own) };
}

/** What is kept as `hash` or `encryptedValue` is that, even if the call that made it does not say so. */
export function protectedByName(held: Held, name: string): Held {
  const protection = held.data.length === 0 || held.parts ? 'none' : protectionNamed(name);
  if (protection === 'none' || /^(?:to|un)|_hash$|plain/i.test(name)) return held;
  return { ...held, data: held.data.map((datum) => (datum.protection === 'none' ? { ...datum, protection } : datum)) };
}

const protectionNamed = remembered((name): Protection => {
  if (/hash|digest|(?:password|passwd)_?(?:encrypted|salt)|(?:encrypted|crypted|encoded)_?pass/i.test(name))
    return 'hashed';
  return /crypt|cipher/i.test(name) ? 'encrypted' : 'none';
});
