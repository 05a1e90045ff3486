// Where a call that is given personal data leads.
import type { Product } from '../../shared/catalog/product.js';
import type { Catalog } from '../catalog/catalog.js';
import { productOfImport } from '../classify/products/packages.js';
import { languageOf } from '../languages/registry.js';
import type { CallTerm } from '../statements/summary/summary.js';
import type { Foreign, Unit } from '../statements/summary/things.js';
import { addressLinesOf } from './address-lines.js';
import { GENERAL_DATABASES, type Receiver } from './ends.js';
import type { Frame } from './frame.js';
import type { Program } from './program.js';
import type { Connection, Questions } from './questions.js';
import { handsOver, isAccessor, isLog, isRequest, isStoreVerb, savesItself, storeKindOf } from './sinks.js';

export interface Destination {
  how: 'log' | 'store' | 'mail' | 'call';
  /** The call saves its receiver, and its arguments are only options. */
  onlyReceiver?: boolean;
  to: Receiver;
}

const LOG: Destination = { how: 'log', to: { kind: 'log' } };

export class Destinations {
  private hasCustom?: boolean;

  constructor(
    private readonly questions: Questions,
    private readonly catalog: Catalog,
    private readonly program: Program,
  ) {}

  /** For a call that one of the operator's detectors marks as a sink. */
  marked({ unit: { path: file } }: Frame, { name, line }: CallTerm): Destination | undefined {
    if (!(this.hasCustom ??= this.questions.all('custom').length > 0)) return undefined;
    const facts = this.questions
      .inFile(file, 'custom')
      .filter(({ sink: { call } = {} }) => call?.name === name && call.firstLine <= line && line <= call.lastLine);
    if (facts.length === 0) return undefined;
    return { how: facts.every(({ sink }) => sink?.isLog) ? 'log' : 'call', to: { kind: 'custom', file, facts } };
  }

  of(frame: Frame, call: CallTerm, callee: Foreign): Destination | undefined {
    const { names } = callee;
    const hasReceiver = call.on !== undefined;
    if (isLog(names, hasReceiver)) return LOG;
    const [product] = this.productsOf(frame.unit, callee);
    if (product) {
      const isStore = product.kind === 'datastore';
      if (!(isStore ? isStoreVerb(call.name) : handsOver(callee))) return undefined;
      if (GENERAL_DATABASES.includes(product.id) && isAccessor(names)) return undefined;
      if (/^(?:smtp|imap)$/.test(product.id) && !/send|mail|deliver/i.test(call.name)) return undefined;
      const how = product.category === 'email' ? 'mail' : product.category === 'database' ? 'store' : 'call';
      return { how, to: { kind: 'product', product } };
    }
    const declared = this.declaredClient(frame, call, callee);
    if (declared.length > 0) return { how: 'call', to: { kind: 'address', connections: declared } };
    const kind = storeKindOf(callee, frame.unit.path, hasReceiver);
    if (kind) {
      const how = kind === 'database' ? 'store' : kind === 'email' ? 'mail' : 'call';
      return { how, onlyReceiver: savesItself(names), to: { kind: 'store', store: kind, names, from: callee.from } };
    }
    return this.request(frame, call, callee);
  }

  /** For a call that is named like a request and given an address, also if it runs the project's own HTTP helper. */
  request(frame: Frame, call: CallTerm, callee: Foreign): Destination | undefined {
    const addressed = isRequest(callee.names, call.on !== undefined) ? this.addressed(frame, call, callee) : [];
    return addressed.length > 0 ? { how: 'call', to: { kind: 'address', connections: addressed } } : undefined;
  }

  private productsOf(unit: Unit, { from, names, typedIn, made, through }: Foreign): Product[] {
    const ecosystem = languageOf(unit.path)?.ecosystem;
    if (!ecosystem) return [];
    const find = (module: string, name = '*'): Product[] =>
      productOfImport({ ecosystem, module, bindings: [{ name, local: name }] }, { catalog: this.catalog });
    // `boto3.client('s3')` and its like are recorded as imports, on the line of the call.
    for (const { unit: home, ref } of made ?? []) {
      const term = home.summary.terms[ref];
      const imports = term?.kind === 'call' ? this.questions.inFile(home.path, 'import') : [];
      const onLine = imports.filter(({ line }) => term?.kind === 'call' && line === term.line);
      const picked = onLine.find(({ module }) => module === from?.module) ?? onLine[0];
      if (picked && find(picked.module).length > 0) return find(picked.module);
    }
    if (from) return find(from.module, from.name);
    // Ruby, PHP and C# can write a library's full name with no import.
    const sees = languageOf(unit.path)?.sees;
    const isQualified = sees !== 'imports' && sees !== 'folder' && /^[A-Z]/.test(names[0] ?? '');
    const qualified = isQualified && names.length > 1 ? find(names.slice(0, -1).join('.')) : [];
    const namesake =
      isQualified && !through && sees === 'everything' ? this.catalog.byId(names[0]?.toLowerCase() ?? '') : undefined;
    if (qualified.length === 0 && namesake) return [namesake];
    if (qualified.length > 0 || !names.slice(0, -1).some(isClientType)) return qualified;
    // A client whose type is not the project's own comes from a namespace that the file opens.
    const opened = (typedIn ?? unit).summary.imports.filter(({ local }) => local === '*');
    const products = new Set(opened.flatMap(({ module }) => find(module)));
    return products.size === 1 ? [...products] : [];
  }

  /** A Feign interface or a gRPC stub has its connection where it is declared or made. */
  private declaredClient(frame: Frame, call: CallTerm, { through, made }: Foreign): Connection[] {
    const isDeclared = ({ reason }: Connection): boolean => reason === 'declared-client';
    for (const { unit, type } of through ?? []) {
      const [method] = unit.functionsNamed(call.name, type.name);
      const all = method ? this.questions.connectionsIn(unit.path).filter(isDeclared) : [];
      const own = all.filter(({ place }) => place.line === method?.line);
      if (all.length > 0) return own.length > 0 ? own : all.slice(0, 1);
    }
    const lines = (made ?? []).flatMap(({ unit, ref }) => {
      const term = unit.summary.terms[ref];
      return term?.kind === 'call' && /Client$|[sS]tub$/.test(term.name) ? { file: unit.path, line: term.line } : [];
    });
    return [...lines, { file: frame.unit.path, line: call.line }].flatMap((place) => this.on(place)).filter(isDeclared);
  }

  private addressed(frame: Frame, call: CallTerm, callee: Foreign): Connection[] {
    for (const place of addressLinesOf(this.program.linker, frame, call, callee)) {
      const found = this.on(place);
      if (found.length > 0) return found;
    }
    return [];
  }

  private on({ file, line }: { file: string; line: number }): Connection[] {
    return this.questions.connectionsIn(file).filter(({ place }) => place.line === line);
  }
}

function isClientType(name: string): boolean {
  return (
    /^[A-Z]\w*(?:Client|Service|Resource|Collection|Producer|Multiplexer)$|^IDatabase$/.test(name) &&
    !/Http|^I[A-Z]\w*Service$/.test(name)
  );
}
