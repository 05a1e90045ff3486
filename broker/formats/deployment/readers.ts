import { documentsOf } from '../documents/documents.js';
import type { Reader } from '../reader.js';
import { aspireReader } from './aspire.js';
import { composeFacts } from './compose.js';
import { dockerfileReader, procfileReader } from './dockerfile.js';
import { CHART_FILE, chartFacts } from './helm.js';
import { kubernetesFacts } from './kubernetes.js';
import { serverFacts } from './servers.js';
import { springReader } from './spring.js';
import { terraformReader } from './terraform.js';

/** Top-level keys of the YAML formats read here. Other files are left unparsed. */
const DEPLOYMENT_KEY =
  /^ {0,4}["']?(?:kind|services|scrape_configs|datasources|exporters|static_resources|output|elasticsearch|clients|configMapGenerator|secretGenerator|patches|routers)\b/m;

const yamlReader: Reader = {
  name: 'deployment',
  matches: (path) => /\.ya?ml(?:\.(?:tmpl|template|tpl|j2|dist|example|sample))?$/i.test(path),
  read(file) {
    const { path, text } = file;
    if (CHART_FILE.test(path)) return documentsOf(file, 'yaml').flatMap((document) => chartFacts(path, document));
    if (!DEPLOYMENT_KEY.test(text) && !/compose[^/]*$/.test(path)) return [];
    const documents = documentsOf(file, 'yaml');
    const objects = documents.flatMap((document) => [
      ...composeFacts(path, document),
      ...kubernetesFacts(path, document),
    ]);
    return objects.length > 0 || documents.length === 0 ? objects : serverFacts(path, text, documents);
  },
};

const serverReader: Reader = {
  name: 'server-configuration',
  matches: (path) =>
    /\.(?:conf|cfg|nginx|vhost)(?:\.[\w-]+)?$|(?:^|\/)(?:Caddyfile[^/]*|sites-(?:available|enabled)\/[^/]+|(?:nginx|logstash)[\w-]*\.(?:config|template|tmpl))$/i.test(
      path,
    ),
  read: ({ path, text }) => serverFacts(path, text, []),
};

export const DEPLOYMENT_READERS: Reader[] = [
  yamlReader,
  serverReader,
  dockerfileReader,
  procfileReader,
  terraformReader,
  springReader,
  aspireReader,
];
