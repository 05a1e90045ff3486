// Gathers what deployment files say about each container: overrides, `extends`, ConfigMaps and Kubernetes Services.
import { posix } from 'node:path';
import type { Product } from '../../../shared/catalog/product.js';
import { groupBy } from '../../../shared/group-by.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { SettingFact } from '../../extract/facts.js';
import type { ContainerFact, DockerfileFact } from '../../formats/deployment/facts.js';
import type { Located, RepositoryFacts } from '../repository-facts.js';
import { folderOf, pathFrom } from './folders.js';
import { imageName, isHostName, NameIndex } from './names.js';
import { Placeholders } from './placeholders.js';

/** A container as one file declares it. */
export interface Container extends Located<ContainerFact> {
  /** The folder that its image is built from. */
  context?: string;
  dockerfile?: Located<DockerfileFact>;
  environment: Located<SettingFact>[];
  /** The product that its image, or the base of its image, is. */
  product?: Product;
}

const TEST_DEPLOYMENT = /(?:^|[-_./])(?:tests?|testing|e2e|ci|cypress|devcontainer)(?:[-_./]|$)/;

/** It says what kind of object a workload is, or which version it runs. */
const WORKLOAD_ENDING = /-(?:deployment|deploy|depl|statefulset|sts|canary|v\d[\d.]*)$/;

export function findContainers(repository: RepositoryFacts, catalog: Catalog): Container[] {
  const placeholders = new Placeholders(repository);
  const declared = repository
    .all('container')
    .filter(({ file, fact }) => fact.platform !== 'compose' || !TEST_DEPLOYMENT.test(file))
    .filter(
      ({ file, fact }) =>
        fact.condition === undefined || placeholders.text(`{{ .Values.${fact.condition} }}`, file) !== 'false',
    );
  const byPlace = new Map(declared.map((each) => [`${each.file} ${each.fact.name}`, each]));
  const bases = new Set<Located<ContainerFact>>();
  const configMaps = groupBy(repository.all('config-map'), ({ file, fact }) => placeholders.text(fact.name, file));
  const contexts = new Map(
    repository
      .all('image-build')
      .map(({ file, fact }) => [imageName(fact.image), pathFrom(folderOf(file), fact.context)]),
  );

  const settingsIn = (file: string, name: string): Located<SettingFact>[] => {
    const path = pathFrom(folderOf(file), name);
    const found = [path, `${path}.example`, `${path}.sample`].find((each) => repository.has(each)) ?? path;
    return repository.inFile(found, 'setting').map((fact) => ({ file: found, fact }));
  };
  const filledIn = (file: string, settings: SettingFact[]): Located<SettingFact>[] =>
    settings.map((fact) => ({ file, fact: { ...fact, value: placeholders.value(fact.value, file) } }));

  function environmentOf({ file, fact }: Located<ContainerFact>): Located<SettingFact>[] {
    const mapped = fact.configMaps.flatMap(({ name, key, as }) => {
      const entries = (configMaps.get(placeholders.text(name, file)) ?? []).flatMap((map) => [
        ...filledIn(map.file, map.fact.entries),
        ...map.fact.files.flatMap((source) => settingsIn(map.file, source)),
      ]);
      if (key === undefined) return entries;
      return entries
        .filter((entry) => entry.fact.key === key)
        .map((entry) => ({ ...entry, fact: { ...entry.fact, key: as ?? key } }));
    });
    const own = new Set(fact.environment.map(({ key }) => key));
    const shared = [
      ...fact.environmentFiles.flatMap((name) => settingsIn(file, name)),
      ...mapped,
      ...placeholders
        .environment(file, placeholders.text(fact.name, file))
        .flatMap((entry) => filledIn(entry.file, [entry.fact])),
    ];
    return [...filledIn(file, fact.environment), ...shared.filter((entry) => !own.has(entry.fact.key))];
  }

  function containerOf(located: Located<ContainerFact>, seen: Located<ContainerFact>[] = []): Container {
    const { file } = located;
    const fact = filledContainer(located.fact, (text) => placeholders.text(text, file));
    const context = fact.build
      ? pathFrom(folderOf(file), fact.build.context)
      : contexts.get(imageName(fact.image ?? ''));
    const path = context === undefined ? '' : pathFrom(context, fact.build?.dockerfile ?? 'Dockerfile');
    const [dockerfile] = repository.inFile(path, 'dockerfile');
    const own = {
      file,
      fact,
      context,
      dockerfile: dockerfile && { file: path, fact: dockerfile },
      environment: environmentOf(located),
    };

    const baseFile = fact.extends?.file === undefined ? file : pathFrom(folderOf(file), fact.extends.file);
    const base = fact.extends && byPlace.get(`${baseFile} ${fact.extends.name}`);
    if (!base || seen.includes(base)) return own;
    bases.add(base);
    return extended(own, containerOf(base, [...seen, located]));
  }

  const containers = new Map(declared.map((located) => [located, containerOf(located)]));
  // A container that others extend is a pattern, unless something else needs it or it is reachable itself.
  const needed = new Set(declared.flatMap(({ fact }) => fact.dependsOn.map(({ name }) => name)));
  const isPattern = (base: Located<ContainerFact>): boolean =>
    !needed.has(base.fact.name) &&
    !declared.some(
      ({ file, fact }) => file === base.file && fact.extends?.name === base.fact.name && base.fact.published.length > 0,
    );
  for (const base of bases) if (isPattern(base)) containers.delete(base);
  const named = [...containers.values()].filter(({ fact }) => isHostName(fact.name));
  addClusterNames(named, repository, placeholders);
  const folders = new NameIndex<string>();
  for (const { file, fact } of repository.all('dockerfile')) folders.add(fact.base, [posix.basename(folderOf(file))]);
  return named.map((container) => {
    const { dockerfile, fact } = container;
    // An image of the repository's own is often built in the folder that it is named after.
    const guessed = dockerfile ? undefined : (folders.exact(imageName(fact.image ?? '')) ?? folders.exact(fact.name));
    const base = catalog.byImage(guessed ?? '')?.kind === 'datastore' ? guessed : undefined;
    const images = [dockerfile?.fact.base ?? [], fact.image ?? [], base ?? []].flat();
    return { ...container, product: images.map((image) => catalog.byImage(image)).find(Boolean) };
  });
}

function filledContainer(fact: ContainerFact, fill: (text: string) => string): ContainerFact {
  const hostName = (text: string): string =>
    fill(text)
      .toLowerCase()
      .replace(/^(?:\*[-_]?)+|[-_]\*$/g, '');
  const image = fact.image && fill(fact.image);
  return {
    ...fact,
    name:
      fact.platform === 'kubernetes'
        ? ([hostName(fact.name).replace(WORKLOAD_ENDING, ''), imageName(image ?? '')].find(isHostName) ?? '')
        : hostName(fact.name),
    image: image?.replaceAll('*', ''),
    build: fact.build && {
      context: fill(fact.build.context).replace(/^\*/, '.'),
      dockerfile: fact.build.dockerfile && fill(fact.build.dockerfile),
      hints: fact.build.hints?.map(fill),
    },
    aliases: fact.aliases.map(hostName).filter(isHostName),
    ports: fact.ports.map(fill),
    published: fact.published.map(fill),
    dependsOn: fact.dependsOn.map((other) => ({ ...other, name: other.name.toLowerCase() })),
    labels: fact.labels.map(([name, text]) => [name, fill(text)]),
    logsTo: fact.logsTo && { ...fact.logsTo, text: fill(fact.logsTo.text) },
  };
}

function extended(own: Container, base: Container): Container {
  const keys = new Set(own.environment.map(({ fact }) => fact.key));
  const { fact } = own;
  return {
    ...(own.context === undefined ? base : own),
    file: own.file,
    environment: [...own.environment, ...base.environment.filter((entry) => !keys.has(entry.fact.key))],
    fact: {
      ...fact,
      image: fact.image ?? base.fact.image,
      command: fact.command || base.fact.command,
      ports: [...fact.ports, ...base.fact.ports],
      published: [...fact.published, ...base.fact.published],
      aliases: fact.name === base.fact.name ? [...fact.aliases, ...base.fact.aliases] : fact.aliases,
      logsTo: fact.logsTo ?? (base.fact.logsTo && { ...base.fact.logsTo, line: fact.line }),
    },
  };
}

/** A Kubernetes Service is a further name of the workloads that it selects. */
function addClusterNames(containers: Container[], repository: RepositoryFacts, placeholders: Placeholders): void {
  const workloads = containers.filter(({ fact }) => fact.platform === 'kubernetes');
  const labelled = groupBy(
    workloads.flatMap((workload) => workload.fact.labels.map((label) => ({ label: label.join('='), workload }))),
    ({ label }) => label,
  );
  for (const { file, fact } of repository.all('cluster-name')) {
    const name = placeholders.text(fact.name, file).toLowerCase();
    const [first, ...others] = fact.selector.map(([key, text]) => `${key}=${placeholders.text(text, file)}`);
    const selected = (labelled.get(first ?? '') ?? [])
      .map(({ workload }) => workload)
      .filter((workload) => others.every((label) => workload.fact.labels.some((own) => own.join('=') === label)));
    // Kustomize adds labels by folder, so bases often hold the same selector. The closest workload is meant.
    const choices = [
      selected.filter((workload) => workload.fact.name === name),
      selected.filter((workload) => workload.file === file),
      selected.filter((workload) => posix.dirname(workload.file) === posix.dirname(file)),
      selected,
    ];
    for (const workload of choices.find((choice) => choice.length > 0) ?? []) {
      if (isHostName(name)) workload.fact.aliases.push(name);
      workload.fact.ports.push(...fact.ports.map((port) => placeholders.text(port, file)));
    }
  }
}
