// What kind of place a library call leads to, told by the names on the way to it.
import type { Category } from '../../shared/catalog/product.js';
import { languageOf } from '../languages/registry.js';
import type { Foreign } from '../statements/summary/things.js';
import { passingOf } from './passing.js';

export type StoreKind = Extract<Category, 'database' | 'cache' | 'queue' | 'search' | 'object-storage' | 'email'>;

const LOG_LEVEL =
  /^(?:log|trace|debug|info|information|notice|warn|warning|error|exception|critical|fatal|panic|severe|fine|verbose|print|msg|write|[dievw])(?:f|w|ln|context|ctx)?$|^log(?:trace|debug|information|warning|error|critical)$/i;
const LOGGER = /log(?:ger|ging)?$|^(?:console|winston|pino|bunyan|logrus|zap|sugar|timber|tracing|loguru)$/i;
const NOT_A_LOGGER = /(?:dia|cata|back|change|^b|audit_?|activity_?)log$/i;
const PRINTS =
  /^(?:print|println!?|eprintln!|printf|puts|pp|error_log|syslog|NSLog|logger|(?:trace|debug|info|warn|error)!)$/;
const STANDARD_OUTPUT =
  /(?:System (?:out|err) print\w*|fmt Print\w*|(?:Console|Debug|Trace)(?: Error| Out)? Write\w*|std(?:out|err) write)$/;

export function isLog(names: readonly string[], hasReceiver: boolean): boolean {
  const name = names.at(-1) ?? '';
  if ((!hasReceiver && PRINTS.test(name)) || STANDARD_OUTPUT.test(names.join(' '))) return true;
  return LOG_LEVEL.test(name) && names.slice(0, -1).some((each) => LOGGER.test(each) && !NOT_A_LOGGER.test(each));
}

const REQUEST =
  /^(?:\$?fetch|ofetch|axios|got|ky|ajax|sendBeacon|urlopen|curl_setopt(?:_array)?|wp_remote_\w+|NewRequest(?:WithContext)?|(?:get|post|patch)For(?:Object|Entity|Location)|(?:Get|Post|Put|Patch)\w*JsonAsync|post_form|PostForm)$/;
const HTTP_VERB =
  /^(?:get|post|put|patch|delete|request|send|sendrequest|exchange|execute|do|newcall|bodyvalue|body|json|form|retrieve)(?:async)?$/i;
const HTTP_CLIENT =
  /http(?:s|x|arty|_?client|service|request|connection)?$|^requests$|rest(?:template|client|operations)|(?:web|api)_?client$|axios|faraday|guzzle|^xhr$|^got$|^ky$|superagent|reqwest|ureq|resty|unirest|okhttp|^curl$|^(?:client|api|conn|connection|session)$/i;
const NOT_HTTP =
  /^(?:headers?|cookies?|response|res|params|query|url|context|ctx|server|router)$|Servlet|ResponseWriter/i;

/** Whether a call is a request, provided that it is given an address. */
export function isRequest(names: readonly string[], hasReceiver: boolean): boolean {
  const name = names.at(-1) ?? '';
  if (REQUEST.test(name) && (name !== 'fetch' || !hasReceiver || names.at(-2) === 'window')) return true;
  if (/^(?:post|put|patch|request|fetch)$/i.test(name)) return true;
  const before = names.slice(0, -1);
  return HTTP_VERB.test(name) && before.some((each) => HTTP_CLIENT.test(each)) && !NOT_HTTP.test(before.at(-1) ?? '');
}

const WRITES =
  /^(?:save|insert|upsert|persist|merge|create|update|add(?:_all|Range|Async)*$|store|put|set$|replace|index|bulk|batch|write|push|values)/i;
const STORE_VERB =
  /^(?:save|insert|upsert|persist|merge|create|update|delete|remove|find|first|exists?|count|select|where|orwhere|filter|exclude|get|query|exec|raw|prepare|run|search|index|bulk|batch|values|named|mustexec|fetch|bind|set|put|add|[hslrzm](?:m?set|get|add|push)|incr|del$|send|publish|produce|convertand|basic_?publish|write|upload|scalar|remember|emit)/i;
/** Methods that only a database library has, whatever they are called on. */
const DATABASE_CALL =
  /^(?:find(?:One|Unique|First|Many|OrCreate|AndCount|ByIdAnd)\w*|(?:insert|update|delete|replace)(?:One|Many)|upsert|saveAndFlush|(?:find|find_or_create|find_or_initialize)_by\w*!?|update_(?:all|columns?|attributes?!?)|(?:get|update)_or_create|get_object_or_404|(?:first|update)OrCreate|executemany|(?:Exec|Query|QueryRow)Context|QueryRowx?|NamedExec|AddWithValue|(?:create|update|save)!)$/;
/** In these languages records save themselves. */
const RECORD_CALL: Record<string, RegExp> = {
  gem: /^(?:save|update|where)$/,
  composer: /^(?:save|where|orWhere)$/,
  pypi: /^save$/,
  npm: /^save$/,
};
const DATA_ACCESS = /(?:repo|repository|dao)$/i;
const STORES: [StoreKind, RegExp][] = [
  ['cache', /redis|memcache|^cache$|^jedis/i],
  ['queue', /kafka|rabbit|amqp|jms(?:Template)?$|StreamBridge|PublishEndpoint/i],
  ['search', /elastic|opensearch/i],
  [
    'database',
    /(?:dbcontext|entitymanager|jdbctemplate|mongotemplate|statement|sqlsession|dbset|database|datasource)$|^(?:_?db|sqlx?|gorm|tx|trx|em|stmt|cursor|cur|knex|prisma|sequelize|mongoose|pdo|wpdb|objects|query|queries|orm|jdbc|diesel|ApplicationRecord|ActiveRecord|Eloquent|Model|Authenticatable|BaseMapper|pool)$/i,
  ],
];
/** Libraries that speak to whichever database the service has. */
const DATABASE_LIBRARY =
  /^(?:sqlalchemy|sqlmodel|peewee|django\.db|sequelize|typeorm|@prisma|knex|drizzle-orm|kysely|@mikro-orm|database\/sql|gorm\.io|github\.com\/jmoiron\/sqlx|xorm\.io|javax?\.sql|(?:javax|jakarta)\.persistence|org\.(?:hibernate|jooq|jdbi|jetbrains\.exposed|springframework\.(?:jdbc|data\.(?:jpa|repository)))|Illuminate\.Database|Doctrine\.(?:ORM|DBAL|Persistence)|diesel|sqlx|sea_orm|slick)/;
const IN_MEMORY =
  /^(?:\w*HashMap|(?:Weak|Concurrent)?(?:Map|Dictionary)|LRU\w*|Caffeine|LoadingCache|\w*Memory(?:Cache|Store))$/;
const SENDS_MAIL = /^(?:send_?(?:mass_)?mail|sendMail|SendMail\w*|wp_mail|mail)$/;
const MAILER =
  /MailSender$|^(?:Mail|Transport|SmtpClient|EmailMultiAlternatives|EmailMessage|[mM]ailer(?:Interface)?)$/;

const SENDING =
  /^(?:save|insert|upsert|persist|store|merge|create|add|put|set|post|patch|send|publish|push|emit|enqueue|notify|track|identify|capture|report|index|sync|upload|submit|register|write|log|print|info|debug|warn|error|trace|exchange|body|json|convertAnd|update(?:One|Async|ById|By\w+)?$)/i;

export const suggestsSending = (name: string): boolean => SENDING.test(name);
/** Diesel's `update(row)` only says which row. */
export const writes = (name: string, chain: readonly string[]): boolean =>
  WRITES.test(name) && chain.at(-1) !== 'diesel';
export const isStoreVerb = (name: string): boolean => STORE_VERB.test(name) && !STAYS_LOCAL.test(name);

/** `user.save()`, as opposed to `users.save(user)`. */
export function savesItself(names: readonly string[]): boolean {
  return (
    names.at(-1) === 'save' &&
    !names.some((each) => DATA_ACCESS.test(each) || /^(?:db|\w*(?:manager|template|session))$|s$/i.test(each))
  );
}

export function isAccessor(names: readonly string[]): boolean {
  const name = names.at(-1) ?? '';
  if (names.some((each) => /^(?:insertInto|update)$/.test(each))) return false;
  return (
    /^(?:set|put|get|emit|write|send|publish|produce)/i.test(name) &&
    !/^(?:set(?:String|Object|Parameter)|get|Get)$/.test(name)
  );
}

/** The kind of store that a call reaches, where no import names the product. */
export function storeKindOf(callee: Foreign, path: string, hasReceiver: boolean): StoreKind | undefined {
  const name = callee.names.at(-1) ?? '';
  const before = callee.names.slice(0, -1);
  if (before.some((each) => IN_MEMORY.test(each))) return undefined;
  if (SENDS_MAIL.test(name) && (name !== 'mail' || !hasReceiver)) return 'email';
  if (/^(?:send|to|queue)(?:async)?$/i.test(name) && before.some((each) => MAILER.test(each))) return 'email';
  if (DATABASE_CALL.test(name)) return 'database';
  const verb = STORE_VERB.test(name);
  const isOnRepository =
    before.slice(-3).some((each) => DATA_ACCESS.test(each)) && !/git/i.test(callee.from?.module ?? '');
  const named =
    STORES.find(([, pattern]) => before.some((each) => pattern.test(each)))?.[0] ??
    (isOnRepository ? 'database' : undefined);
  const kind = verb
    ? (named ?? (DATABASE_LIBRARY.test(callee.from?.module ?? '') ? 'database' : undefined))
    : undefined;
  // A record's setters and its own collections store nothing yet.
  if (kind === 'database' && isAccessor(callee.names)) {
    return isOnRepository ? kind : undefined;
  }
  if (kind) return kind;
  const imports = callee.through?.flatMap(({ unit }) => unit.summary.imports) ?? [];
  const isMapper = /Mapper$/.test(before.at(-1) ?? '') && !imports.some(({ module }) => /mapstruct/.test(module));
  if (isMapper && callee.through && /^(?:insert|update|select|delete|count|check)/.test(name)) return 'database';
  if (/^session$/i.test(before.at(-1) ?? '') && /^(?:add|add_all|merge|execute|persist|saveOrUpdate)$/.test(name))
    return 'database';
  return hasReceiver && RECORD_CALL[languageOf(path)?.ecosystem ?? '']?.test(name) ? 'database' : undefined;
}

const STAYS_LOCAL =
  /^(?:equals?|contains?|includes?|is[A-Z_]\w*|has\w*|(?:starts|ends)With|indexOf|match\w*|then|catch|forEach|map|some|parse\w*|construct\w*|init\w*|config\w*|(?:\w*Client|\w*Credentials?)|use\w+|on|\w+Auth|\w*Error|\w*Exception|Int\d*|Bool|Float\d*)$/;

/** Whether a call into a vendor's SDK hands its arguments over, and does not only build a request. */
export function handsOver(callee: Foreign): boolean {
  const name = callee.names.at(-1) ?? '';
  if (
    /^set_?(?:user\w*|tags?|extras?|context)$|^(?:add|put|set)\w*(?:Object|Item|Member|Contact|Breadcrumb|Doc)\w*$/i.test(
      name,
    )
  )
    return true;
  // In Go, `charge.New(params)` is the request itself.
  if (name === 'New') return true;
  return !STAYS_LOCAL.test(name) && passingOf(name, callee.names.slice(0, -1)) === undefined;
}

/** Whether a call sends what its receiver holds, as `user.save()` and `request.execute()` do. */
export function sendsReceiver(name: string): boolean {
  return /^(?:save!?|send|execute|create|do|msgf?|info|debug|warn|error)(?:async|f)?$/i.test(name);
}
