import { posix } from 'node:path';
import type { SettingFact } from '../extract/facts.js';
import type { RepositoryFacts } from './repository-facts.js';
import type { Service, ServiceMap } from './service-map.js';

export interface SettingsFile {
  file: string;
  facts: readonly SettingFact[];
  /** `served` is a config server's file for this one application, and `shared` its file for all of them. */
  source: 'file' | 'shared' | 'served';
  /** From a served file's name, which can be read only once the application's name is known. */
  profile?: string;
}

const SPRING_FILE = /\.(?:ya?ml|properties)$/;
const SEARCH_KEY = /^spring\.cloud\.config\.server\.(?:native\.search|git\.search|git\.uri)/;
const CLIENT_KEY = /^spring\.(?:cloud\.config\.(?!server)|config\.import)/;
const CLIENT_PACKAGE = /:spring-cloud-(?:starter-config|config-client)$/;

/** The files that configure each service: its own, and those that a Spring config server hands it. */
export function settingsFiles(repository: RepositoryFacts, services: ServiceMap): Map<Service, SettingsFile[]> {
  const byFile = new Map<string, readonly SettingFact[]>();
  for (const { file } of repository.all('setting'))
    if (!byFile.has(file)) byFile.set(file, repository.inFile(file, 'setting'));

  const files = new Map<Service, SettingsFile[]>(services.services.map((service) => [service, []]));
  for (const [file, facts] of byFile)
    for (const owner of services.ownersOf(file)) files.get(owner)?.push({ file, facts, source: 'file' });

  const clients = new Map<Service, string[]>();
  for (const [service, own] of files) {
    const isInside = (file: string): boolean => service.folder === '' || file.startsWith(`${service.folder}/`);
    const facts = own.filter(({ file }) => isInside(file) && isOwnSpringFile(file)).flatMap((entry) => entry.facts);
    if (isConfigClient(service, facts)) clients.set(service, applicationNames(service, facts));
  }
  if (clients.size === 0) return files;

  const names = [...clients.values()].flat().sort((a, b) => b.length - a.length);
  const applicationOf = (file: string): string | undefined =>
    [...names, 'application'].find((name) => `${stemOf(file)}-`.startsWith(`${name}-`));
  const springFiles = [...byFile].filter(([file]) => SPRING_FILE.test(file));
  const searched = searchedFolders(repository);
  const folders = new Set(
    springFiles
      .filter(
        ([file]) => names.includes(applicationOf(file) ?? '') || searched.has(posix.basename(posix.dirname(file))),
      )
      .map(([file]) => posix.dirname(file)),
  );
  const served = springFiles.filter(([file]) => folders.has(posix.dirname(file)) && !isOwnSpringFile(file));
  const servedPaths = new Set(served.map(([file]) => file));
  for (const [service, own] of files) {
    const list = own.filter(({ file }) => !servedPaths.has(file));
    const wanted = clients.get(service);
    for (const [file, facts] of wanted ? served : []) {
      const name = applicationOf(file) ?? '';
      const profile = stemOf(file).slice(name.length + 1) || undefined;
      if (name === 'application' || wanted?.includes(name))
        list.push({ file, facts, source: name === 'application' ? 'shared' : 'served', profile });
    }
    files.set(service, list);
  }
  return files;
}

function stemOf(file: string): string {
  return posix.basename(file).replace(SPRING_FILE, '').toLowerCase();
}

function isOwnSpringFile(file: string): boolean {
  return /(?:^|\/)resources\/(?:config\/bootstrap|application|bootstrap)[^/]*$/.test(file);
}

function isConfigClient(service: Service, facts: SettingFact[]): boolean {
  if (facts.some(({ key }) => key.startsWith('spring.cloud.config.server.'))) return false;
  return (
    facts.some(({ key }) => CLIENT_KEY.test(key)) ||
    service.dependencies.some(({ fact }) => CLIENT_PACKAGE.test(fact.name))
  );
}

function applicationNames(service: Service, facts: SettingFact[]): string[] {
  const declared = facts
    .filter(({ key }) => key === 'spring.application.name' || key === 'spring.cloud.config.name')
    .flatMap(({ value }) => value.filter((part) => typeof part === 'string'))
    .flatMap((names) => names.split(','));
  return (declared.length > 0 ? declared : [service.name]).map((name) => name.trim().toLowerCase());
}

/** The last segments of the places where a config server is told to look. */
function searchedFolders(repository: RepositoryFacts): Set<string> {
  const places = repository
    .all('setting')
    .filter(({ fact }) => SEARCH_KEY.test(fact.key))
    .flatMap(({ fact }) => fact.value.filter((part) => typeof part === 'string'))
    .flatMap((list) => list.split(','));
  return new Set(places.map((place) => place.split(/[/:]/).findLast((segment) => segment !== '') ?? ''));
}
