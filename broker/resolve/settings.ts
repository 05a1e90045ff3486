import { addToGroup } from '../../shared/group-by.js';
import type { SettingFact } from '../extract/facts.js';
import type { Part, Value } from '../extract/value.js';
import { isSample, isTestProfile } from '../formats/settings/profiles.js';
import type { RepositoryFacts } from './repository-facts.js';
import type { Service, ServiceMap } from './service-map.js';
import { type SettingsFile, settingsFiles } from './settings-files.js';

/** From the weakest to the strongest. */
const SOURCES = ['sample', 'file', 'shared', 'served', 'deployment'] as const;

export interface Setting {
  key: string;
  /** With the placeholders filled in that the service's settings define. The others stay, with their fallbacks. */
  value: Value;
  /** As the file has it. */
  written: Value;
  file: string;
  line: number;
  profile?: string;
  source: (typeof SOURCES)[number];
}

/** Bounds on filling in placeholders, which can refer to each other in chains that double at each step. */
const MAX_NESTING = 16;
const MAX_SIZE = 4000;

/** `SPRING_DATASOURCE_URL`, `spring.datasource.url`, `A__B`, `a:b`, `base-url` and `baseUrl` bind alike. */
export function relaxedKey(key: string): string {
  return key.toLowerCase().replace(/[^\p{L}\d]/gu, '');
}

/** The settings of one service. A key has several values where profiles or deployments differ. */
export class ServiceSettings {
  /** Every setting in force: none of a test profile, and none that a stronger source overrides. */
  readonly all: readonly Setting[];
  private readonly byKey = new Map<string, Setting[]>();
  private readonly filled = new Set<Setting>();
  private readonly filling = new Set<Setting>();

  constructor(settings: readonly Setting[]) {
    for (const setting of settings) {
      if (isTestProfile(setting.profile)) continue;
      const key = relaxedKey(setting.key);
      addToGroup(this.byKey, key, setting);
    }
    for (const [key, rivals] of this.byKey) this.byKey.set(key, inForce(rivals));
    this.all = [...this.byKey.values()].flat();
    for (const setting of this.all) this.fill(setting);
  }

  /** The values of a configuration key, however it is spelled, the strongest first. */
  setting(key: string): readonly Setting[] {
    return this.byKey.get(relaxedKey(key)) ?? [];
  }

  /** The values of an environment variable, the strongest first. */
  variable(name: string): readonly Setting[] {
    return this.setting(name).filter(({ key }) => key === name);
  }

  /** Replaces the variables and keys that have a value here: by that value, or by a choice of them. */
  expand(value: Value): Value {
    const parts: Value = [];
    for (const part of value.flatMap((written) => this.expandPart(written))) {
      const last = parts.at(-1);
      if (typeof part === 'string' && typeof last === 'string') parts[parts.length - 1] = last + part;
      else parts.push(part);
    }
    return parts;
  }

  private expandPart(part: Part): Value {
    if (typeof part === 'string' || part.kind === 'unknown' || part.kind === 'reference') return [part];
    if (part.kind === 'choice') return [{ kind: 'choice', options: part.options.map((option) => this.expand(option)) }];
    const found = part.kind === 'variable' ? this.variable(part.name) : this.setting(part.key);
    const options = new Map<string, Value>();
    for (const setting of found) {
      if (this.filling.has(setting) || this.filling.size > MAX_NESTING) continue;
      const value = this.fill(setting);
      if (value.length > 0) options.set(JSON.stringify(value), value);
    }
    const [first, second] = options.values();
    if (!first) return [part.fallback ? { ...part, fallback: this.expand(part.fallback) } : part];
    if ([...options.keys()].join('').length > MAX_SIZE) return [{ kind: 'unknown' }];
    return second ? [{ kind: 'choice', options: [...options.values()] }] : first;
  }

  private fill(setting: Setting): Value {
    if (!this.filled.has(setting)) {
      this.filling.add(setting);
      setting.value = this.expand(setting.written);
      this.filling.delete(setting);
      this.filled.add(setting);
    }
    return setting.value;
  }
}

/** A deployment overrides every file, and a sample yields to all. Between files, only the same profile overrides. */
function inForce(rivals: Setting[]): Setting[] {
  const strength = (setting: Setting): number => SOURCES.indexOf(setting.source);
  const strongest = new Map<string | undefined, number>();
  let overall = 0;
  // `URL=${URL}` and `URL=` only pass a value on, so they override nothing.
  for (const setting of rivals.filter(({ written }) => written.some((part) => typeof part === 'string'))) {
    strongest.set(setting.profile, Math.max(strongest.get(setting.profile) ?? 0, strength(setting)));
    overall = Math.max(overall, strength(setting));
  }
  const isOverridden = (setting: Setting): boolean =>
    strength(setting) <
    (SOURCES[overall] === 'deployment' || setting.source === 'sample'
      ? overall
      : (strongest.get(setting.profile) ?? 0));
  return rivals.filter((setting) => !isOverridden(setting)).sort((a, b) => strength(b) - strength(a));
}

/** Gives each service's settings, worked out on first use. */
export function settingsOf(repository: RepositoryFacts, services: ServiceMap): (service: Service) => ServiceSettings {
  const files = settingsFiles(repository, services);
  const known = new Map<Service, ServiceSettings>();
  return (service) => {
    let settings = known.get(service);
    if (!settings) {
      const deployed = service.environment.map(({ file, fact }) =>
        located(file, fact, isSample(file) && !/\.ya?ml$/.test(file) ? 'sample' : 'deployment'),
      );
      settings = new ServiceSettings([...deployed, ...(files.get(service) ?? []).flatMap(settingsIn)]);
      known.set(service, settings);
    }
    return settings;
  };
}

function settingsIn({ file, facts, source, profile }: SettingsFile): Setting[] {
  const origin = source === 'file' && isSample(file) ? 'sample' : source;
  return facts.map((fact) => located(file, { ...fact, profile: fact.profile ?? profile }, origin));
}

function located(file: string, { key, value, line, profile }: SettingFact, source: Setting['source']): Setting {
  return { key, value, written: value, file, line, ...(profile && { profile }), source };
}
