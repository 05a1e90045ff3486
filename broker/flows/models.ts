import type { PersonalField, PersonalModel, PersonalModels } from '../classify/data/personal-models.js';
import { languageOf } from '../languages/registry.js';
import { byNearness } from '../resolve/symbols.js';

/** Names that many files give to a type of their own. */
const LOCAL_TYPE =
  /^(?:Props|State|FormData|FormValues|Options|Params|Args|Input|Data|Request|Response|Result|Command|Context|Body|Payload)$/;

/** The personal fields that a type's name stands for. A repository can have several models of one name. */
export class Models {
  private readonly known = new Map<string, readonly PersonalField[]>();
  private readonly owners = new Map<PersonalField, PersonalModel>();

  constructor(
    private readonly models: PersonalModels,
    private readonly servicesOf: (file: string) => string[],
  ) {
    for (const model of models.all) for (const field of model.fields) this.owners.set(field, model);
  }

  has(name: string): boolean {
    return this.fieldsOf(name).length > 0;
  }

  /** With `from`, only those of the model that this file means. */
  fieldsOf(name: string, from?: string): readonly PersonalField[] {
    if (from !== undefined && !this.has(name)) return [];
    const key = from === undefined ? name : `${name} ${from}`;
    let fields = this.known.get(key);
    if (!fields)
      this.known.set(key, (fields = from === undefined ? this.models.fieldsOf(name) : this.seen(name, from)));
    return fields;
  }

  private seen(name: string, from: string): PersonalField[] {
    const ecosystem = languageOf(from)?.ecosystem;
    const isCode = (field: PersonalField): boolean => /^(?:code|entity)$/.test(this.owners.get(field)?.origin ?? '');
    const code = this.fieldsOf(name).filter(
      (field) => isCode(field) && languageOf(field.file)?.ecosystem === ecosystem,
    );
    const homes = code.filter((field) => this.owners.get(field)?.name === name).map(({ file }) => file);
    const home = homes.includes(from) ? from : byNearness(homes, from)[0];
    if (LOCAL_TYPE.test(name) && home !== from) return [];
    const declared = code.filter(({ file }) => file === home || !homes.includes(file));
    // A Rails or Laravel model has its table's columns without declaring them.
    if (home !== undefined && ecosystem !== 'gem' && ecosystem !== 'composer') return declared;
    const own = this.servicesOf(from);
    const isOwn = (field: PersonalField): boolean =>
      this.owners.get(field)?.origin !== 'table' || this.servicesOf(field.file).some((each) => own.includes(each));
    return [...declared, ...this.fieldsOf(name).filter((field) => !isCode(field) && isOwn(field))];
  }
}
