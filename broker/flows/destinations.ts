// Where a call that is given personal data leads. A flow only ends at something that the service connects to.
import type { Product } from '../../shared/catalog/product.js';
import type { Target } from '../../shared/inventory/findings.js';
import type { LocalFinding } from '../../shared/inventory/local.js';
import type { Classification, UsedProduct } from '../classify/classify.js';
import { productOfImport } from '../classify/packages.js';
import { languageOf } from '../languages/registry.js';
import type { Service } from '../resolve/service-map.js';
import type { Context } from '../scan/context.js';
import type { CallTerm } from '../statements/summary/summary.js';
import type { Foreign, Unit } from '../statements/summary/things.js';
import { addressLinesOf } from './address-lines.js';
import type { Frame } from './frame.js';
import type { Program } from './program.js';
import {
  handsOver,
  isAccessor,
  isLog,
  isRequest,
  isStoreVerb,
  savesItself,
  storeKindOf,
  type StoreKind,
} from './sinks.js';

export type End = Target<string> | { kind: 'log' };

export interface Destination {
  how: 'log' | 'store' | 'mail' | 'call';
  /** The call saves its receiver, and its arguments are only options. */
  onlyReceiver?: boolean;
  ends: (service: Service) => End[];
}

type Connection = Extract<LocalFinding, { kind: 'connection' }>;

const LOG: Destination = { how: 'log', ends: () => [{ kind: 'log' }] };
/** The databases that an ORM or a query with no driver in sight can mean. */
const GENERAL_DATABASE =
  /^(?:postgresql|mysql|mariadb|sqlserver|oracle-database|db2|sqlite|h2|hsqldb|derby|cockroachdb|timescaledb|tidb|mongodb|cassandra|couchbase|neo4j|amazon-rds|planetscale|neon|turso)$/;
const NOT_SQL = /^(?:mongodb|cassandra|couchbase|neo4j)$/;
const ADDRESS_REASONS = /-host$|^declared-client$/;

export class Destinations {
  private readonly used = new Map<Service, UsedProduct[]>();
  private readonly connections = new Map<string, Connection[]>();

  constructor(
    private readonly context: Context,
    private readonly classification: Classification,
    private readonly program: Program,
    private readonly earlier: readonly LocalFinding[],
  ) {
    for (const finding of earlier) {
      if (finding.kind !== 'connection' || !ADDRESS_REASONS.test(finding.reason) || finding.to.kind === 'store')
        continue;
      const list = this.connections.get(finding.place.file);
      if (list) list.push(finding);
      else this.connections.set(finding.place.file, [finding]);
    }
  }

  of(frame: Frame, call: CallTerm, callee: Foreign): Destination | undefined {
    const { names } = callee;
    const hasReceiver = call.on !== undefined;
    if (isLog(names, hasReceiver)) return LOG;
    const [product] = this.productsOf(frame.unit, callee);
    if (product) {
      const isStore = product.kind === 'datastore';
      if (!(isStore ? isStoreVerb(call.name) : handsOver(callee))) return undefined;
      if (GENERAL_DATABASE.test(product.id) && isAccessor(names)) return undefined;
      if (/^(?:smtp|imap)$/.test(product.id) && !/send|mail|deliver/i.test(call.name)) return undefined;
      const how = product.category === 'email' ? 'mail' : product.category === 'database' ? 'store' : 'call';
      return { how, ends: (service) => this.connected(service, ({ id }) => id === product.id, product) };
    }
    const declared = this.declaredClient(frame, call, callee);
    if (declared.length > 0) return { how: 'call', ends: (service) => endsOf(declared, service) };
    const kind = storeKindOf(callee, frame.unit.path, hasReceiver);
    if (kind) {
      const how = kind === 'database' ? 'store' : kind === 'email' ? 'mail' : 'call';
      return { how, onlyReceiver: savesItself(names), ends: (service) => this.storesOf(service, kind, callee) };
    }
    return this.request(frame, call, callee);
  }

  /** For a call that is named like a request and given an address, also if it runs the project's own HTTP helper. */
  request(frame: Frame, call: CallTerm, callee: Foreign): Destination | undefined {
    const addressed = isRequest(callee.names, call.on !== undefined) ? this.addressed(frame, call, callee) : [];
    return addressed.length > 0 ? { how: 'call', ends: (service) => endsOf(addressed, service) } : undefined;
  }

  private productsOf(unit: Unit, { from, names, typedIn, made, through }: Foreign): Product[] {
    const ecosystem = languageOf(unit.path)?.ecosystem;
    if (!ecosystem) return [];
    const find = (module: string, name = '*'): Product[] =>
      productOfImport({ ecosystem, module, bindings: [{ name, local: name }] }, this.context);
    // `boto3.client('s3')` and its like are recorded as imports, on the line of the call.
    for (const { unit: home, ref } of made ?? []) {
      const term = home.summary.terms[ref];
      const imports = term?.kind === 'call' ? this.context.repository.inFile(home.path, 'import') : [];
      const picked = imports.find(({ line }) => term?.kind === 'call' && line === term.line);
      if (picked && find(picked.module).length > 0) return find(picked.module);
    }
    if (from) return find(from.module, from.name);
    // Ruby, PHP and C# can write a library's full name with no import.
    const sees = languageOf(unit.path)?.sees;
    const isQualified = sees !== 'imports' && sees !== 'folder' && /^[A-Z]/.test(names[0] ?? '');
    const qualified = isQualified && names.length > 1 ? find(names.slice(0, -1).join('.')) : [];
    const namesake =
      isQualified && !through && sees === 'everything'
        ? this.context.catalog.byId(names[0]?.toLowerCase() ?? '')
        : undefined;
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
      const all = method ? (this.connections.get(unit.path) ?? []).filter(isDeclared) : [];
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
    return (this.connections.get(file) ?? []).filter(({ place }) => place.line === line);
  }

  /** With the stores that only a deployment file joins it to. */
  private productsUsedBy(service: Service): UsedProduct[] {
    let used = this.used.get(service);
    if (used) return used;
    const { services, catalog } = this.context;
    this.used.set(service, (used = this.classification.productsOf(service)));
    const known = new Set(used.map(({ product }) => product.category));
    for (const finding of this.earlier) {
      if (finding.kind !== 'connection' || finding.from !== service.name || finding.to.kind !== 'component') continue;
      const { name } = finding.to;
      const entry = services.services.find((other) => other.name === name)?.product;
      const product = entry && catalog.byEntry(entry);
      if (product && !known.has(product.category)) used.push({ product, target: finding.to });
    }
    return used;
  }

  private connected(service: Service, test: (product: Product) => boolean, driver?: Product): End[] {
    const used = this.productsUsedBy(service);
    const ends = used.filter(({ product }) => test(product)).map(({ target }) => target);
    // A driver also reaches the products that speak its protocol.
    return ends.length > 0 || !driver || driver.hosted ? ends : this.classification.instancesOf(driver, service);
  }

  private storesOf(service: Service, kind: StoreKind, { names, from }: Foreign): End[] {
    const all = this.productsUsedBy(service).filter(({ product }) => product.category === kind);
    const written = `${names.join(' ')} ${from?.module ?? ''}`.toLowerCase();
    const isNamed = ({ id }: Product): boolean => written.includes(id.replace(/(?:db|mq|search)$/, '').padEnd(4));
    const isGeneral = ({ id }: Product): boolean => GENERAL_DATABASE.test(id);
    const choices: ((product: Product) => boolean)[] =
      kind === 'database'
        ? [isNamed, (product) => isGeneral(product) && !NOT_SQL.test(product.id), isGeneral]
        : [isNamed, ({ id }) => id === 'smtp', ({ id }) => id !== 'imap' && all.length === 1];
    for (const choice of choices) {
      const ends = this.connected(service, (product) => product.category === kind && choice(product));
      if (ends.length > 0) return ends;
    }
    return [];
  }
}

function isClientType(name: string): boolean {
  return (
    /^[A-Z]\w*(?:Client|Service|Resource|Collection|Producer|Multiplexer)$|^IDatabase$/.test(name) &&
    !/Http|^I[A-Z]\w*Service$/.test(name)
  );
}

function endsOf(connections: readonly Connection[], service: Service): End[] {
  return connections.filter(({ from }) => from === service.name).map(({ to }) => to);
}
