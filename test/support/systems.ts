// Small systems written as files, taken through the real readers, analysis and linker.
import { Catalog } from '../../broker/catalog/catalog.js';
import { DEFAULT_CONFIG } from '../../broker/config/config.js';
import { extractFile, isReadable } from '../../broker/extract/extract-file.js';
import type { Fact } from '../../broker/extract/facts.js';
import { languageOf } from '../../broker/languages/registry.js';
import { RepositoryFacts } from '../../broker/resolve/repository-facts.js';
import { findServices } from '../../broker/resolve/services/find-services.js';
import { analyze } from '../../broker/scan/analyze.js';
import { link } from '../../shared/link/index.js';

export type Files = Record<string, string>;

async function factsOf(files: Files, paths: readonly string[], detail?: string, { dataTypes } = DEFAULT_CONFIG) {
  const facts = new Map<string, Fact[]>();
  for (const path of paths.filter(isReadable))
    facts.set(path, await extractFile({ path, text: files[path] ?? '', options: { dataTypes } }, detail));
  return facts;
}

async function repositoryOf(name: string, files: Files, config = DEFAULT_CONFIG) {
  return new RepositoryFacts(name, Object.keys(files), await factsOf(files, Object.keys(files), undefined, config));
}

export async function serviceMapOf(files: Files) {
  return findServices(await repositoryOf('shop', files), new Catalog());
}

export async function analysisOf(files: Files, name = 'shop', config = DEFAULT_CONFIG) {
  const facts = await repositoryOf(name, files, config);
  const analysis = await analyze({
    repository: facts,
    config,
    demand: (paths, detail) => factsOf(files, paths, detail),
    mentioning: (word) =>
      Object.keys(files).filter((path) => languageOf(path) && files[path]?.split(/\W+/).includes(word)),
  });
  return { ...analysis, facts };
}

export async function findingsOf(files: Files, name = 'shop') {
  return (await analysisOf(files, name)).findings;
}

/** For each component, the names of those that it connects to. */
export async function graphOf(...repositories: Files[]) {
  const all = [];
  for (const [index, files] of repositories.entries()) {
    const name = index === 0 ? 'shop' : `repository${index}`;
    all.push({ key: name, name, findings: await findingsOf(files, name) });
  }
  const { components, connections } = link(all);
  const nameOf = (id: string) => components.find((component) => component.id === id)?.name ?? id;
  return components
    .map(({ id, name }) =>
      [
        name,
        ...connections
          .filter(({ from }) => from === id)
          .map(({ to }) => nameOf(to))
          .sort(),
      ]
        .join(' ')
        .replace(`${name} `, `${name} > `),
    )
    .sort();
}

/** A Spring Boot module. Each dependency is `group:artifact`, or a Spring Cloud artifact alone. */
export function spring(
  folder: string,
  { uses = [] as string[], enables = [] as string[], settings = '', code = '' } = {},
): Files {
  const dependencies = ['org.springframework.boot:spring-boot-starter-web', ...uses].map((name) => {
    const [group, artifact] = name.includes(':')
      ? name.split(':')
      : ['org.springframework.cloud', `spring-cloud-${name}`];
    return `<dependency><groupId>${group}</groupId><artifactId>${artifact}</artifactId></dependency>`;
  });
  return {
    [`${folder}/pom.xml`]: `<project><groupId>shop</groupId><artifactId>${folder}</artifactId><dependencies>${dependencies.join('\n')}</dependencies></project>`,
    [`${folder}/src/main/java/Start.java`]: `${enables.map((name) => `@Enable${name}\n`).join('')}@SpringBootApplication\nclass Start {\n${code}\n}`,
    [`${folder}/src/main/resources/application.yml`]: settings,
  };
}

/** A Node.js program. */
export function node(folder: string, code = '', manifest: object = {}): Files {
  const prefix = folder === '' ? '' : `${folder}/`;
  return {
    [`${prefix}package.json`]: JSON.stringify({ scripts: { start: 'node server.js' }, ...manifest }),
    [`${prefix}server.js`]: code,
  };
}

/** YAML documents, written as JSON with one key a line. */
export const yaml = (...documents: object[]) =>
  documents.map((document) => JSON.stringify(document, null, 1)).join('\n---\n');

export const compose = (services: object) => yaml({ services });

export const workload = (name: string, container: object, kind = 'Deployment') => ({
  apiVersion: 'apps/v1',
  kind,
  metadata: { name },
  spec: { template: { metadata: { labels: { app: name } }, spec: { containers: [container] } } },
});
