// Reads addresses out of text in which `*` stands for each unknown part. Credentials and queries are dropped here.

export interface Address {
  /** In lower case. For JDBC and the like, the driver's name. */
  scheme?: string;
  /** In lower case. Empty for a store in memory or in a file; `*` when nothing of it is known. */
  host: string;
  port?: number;
  path: string;
}

const MAX_HOSTS = 8;
const HOST_AND_PORT = /^(\[[\da-f:.]+\]|[\p{L}\d_*][\p{L}\d_*.-]{0,252})?(?::([\d*]{0,6}))?$/u;
/** `REDIS_ADDRESS` in the place of a host is a blank for the operator to fill in. */
const BLANK = /^_*[A-Z][A-Z\d]*(?:_[A-Z\d]+)+_*(?=:|$)/;
const DRIVER = /^(?:jdbc|r2dbc|vertx-reactive):(?:(?:pool|p6spy|log4jdbc|otel|tracing):)?([a-z][\w-]*):(.*)$/i;
const URL_FORM = /^([a-z*][\w+.*-]{0,39}:)?\/\/(.*)$/i;
const GO_MYSQL = /@tcp\(([^)]{0,300})\)\//;
const PDO = /^(mysql|pgsql|sqlsrv|sqlite):(?!\d)/;
const HOST_PAIR = /(?:^|[;: ]) ?(host|server|data source) ?= ?(?:tcp:)?([^;, ]+)/i;
const DATABASE_PAIR = /(?:^|[; ]) ?(dbname|sslmode|database|initial catalog|user id|uid) ?=/i;

function hostsIn(authority: string, scheme: string | undefined, path: string): Address[] {
  return authority.split(',', MAX_HOSTS).flatMap((each) => {
    const match = HOST_AND_PORT.exec(
      each
        .trim()
        .replace(BLANK, scheme === undefined ? '' : '*')
        .toLowerCase()
        .replace(/^\w+:\/\//, ''),
    );
    // `https://api.` is only the start of an address.
    if (!match || (path === '' && /^[^.]*[.-]$/.test(each))) return [];
    const host = (match[1] ?? '').replace(/\*+/g, '*').replace(/\.$/, '');
    const port = Number(match[2]);
    // An unknown ending after a whole host is a port or a path: `https://api.stripe.com` + path.
    const known = /[a-z\d]\*$/.test(host) && (host.includes('.') || path === '') ? host.slice(0, -1) : host;
    return [{ ...(scheme && { scheme }), host: known, ...(port > 0 && { port }), path }];
  });
}

function afterSlashes(rest: string, scheme: string | undefined): Address[] {
  const beforeQuery = rest.split(/[?#]/, 1)[0] ?? '';
  // A password may hold `/`, `?` or `#`, so `user:password@` is looked for in the whole text.
  const hasPassword = /^[^/:@?#]*:(?![\d*]{1,5}(?:[/?#,;]|$))/.test(rest) && !rest.startsWith('[');
  const at = (hasPassword ? rest : (beforeQuery.split('/', 1)[0] ?? '')).lastIndexOf('@');
  const [, authority = '', path = ''] = /^([^/;?#\\]*)(\/[^?#;]*)?/.exec(rest.slice(at + 1)) ?? [];
  return hostsIn(authority, scheme, path);
}

function fromDriverUrl(driver: string, rest: string): Address[] {
  const scheme = driver.toLowerCase();
  const start = /^(?:\w+:){0,2}(?:[^@/]*\/?[^@/]*@(?:\/\/)?|\/\/)/.exec(rest.slice(0, 300))?.[0];
  if (start === undefined) return [{ scheme, host: '', path: '' }];
  const found = afterSlashes(rest.slice(start.length).replace(/^([^:/]+:\d+):/, '$1/'), scheme);
  return found.length > 0 ? found : [{ scheme, host: '*', path: '' }];
}

/** `Host=db;Database=shop` and `host=db dbname=shop`. */
function fromPairs(text: string): Address[] | undefined {
  const pdo = PDO.exec(text)?.[1];
  const [, key = '', host = ''] = HOST_PAIR.exec(text) ?? [];
  if (pdo === 'sqlite' || /^[^;]+\.(db|sqlite3?)$/i.test(host)) return [{ scheme: 'sqlite', host: '', path: '' }];
  if (!host || !(pdo ?? DATABASE_PAIR.test(text))) return undefined;
  const isSqlServer =
    /initial catalog|trusted_connection|trustservercertificate|multipleactiveresultsets|localdb|,1433\b|user id=sa\b/i;
  const scheme = pdo ?? (key.toLowerCase() === 'host' ? 'postgres' : isSqlServer.test(text) ? 'sqlserver' : 'sql');
  const name = host.split('\\', 1)[0] ?? '';
  return hostsIn(/^[.(]/.test(name) ? 'localhost' : name, scheme, '');
}

/** The addresses that a whole text spells: a URL, a connection string, or hosts with no scheme. */
export function addressesIn(written: string): Address[] {
  const text = written.trim().replace(/^(?:optional:)?configserver:|^failover:\(?/, '');
  const driver = DRIVER.exec(text);
  if (driver) return fromDriverUrl(driver[1] ?? '', driver[2] ?? '');
  if (URL_FORM.test(text)) {
    return text.split(/[,;]\s?(?=[a-z]+:\/\/)/i, MAX_HOSTS).flatMap((each) => {
      const [, scheme = 'https:', rest = ''] = URL_FORM.exec(each) ?? [];
      const name = scheme.slice(0, -1).toLowerCase();
      // gRPC writes `dns:///host:port`.
      return afterSlashes(name === 'dns' ? rest.replace(/^\//, '') : rest, name.includes('*') ? 'https' : name);
    });
  }
  const mysql = GO_MYSQL.exec(text);
  if (mysql) return hostsIn(mysql[1] ?? '', 'mysql', '');
  if (text.includes('=') || PDO.test(text)) {
    const pairs = fromPairs(text);
    if (pairs) return pairs;
  }
  if (/^[^/]*@|^[^,/]*\s/.test(text)) return [];
  return afterSlashes(text, undefined).filter(({ host }) => host !== '');
}
