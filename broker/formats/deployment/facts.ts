// Texts keep their placeholders (`${TAG}`, `{{ .Values.image }}`): other files give the values.
import type { SettingFact } from '../../extract/facts.js';

export interface Variable {
  name: string;
  text: string;
  line: number;
}

/** Something that a deployment runs: a Compose service, a Kubernetes workload, a chart's dependency. */
export interface ContainerFact {
  kind: 'container';
  line: number;
  platform: 'compose' | 'kubernetes' | 'chart' | 'aspire';
  name: string;
  image?: string;
  /** Paths are relative to the file that holds the fact. The Dockerfile's is relative to the context. `hints` are its target and arguments. */
  build?: { context: string; dockerfile?: string; hints?: string[] };
  /** The build manifest of its program, by name. */
  project?: string;
  /** Further host names. */
  aliases: string[];
  /** The ports inside the container, then those outside. */
  ports: string[];
  published: string[];
  command: string;
  environment: SettingFact[];
  environmentFiles: string[];
  /** The ConfigMaps and Secrets that it takes whole, or a key of which it takes as the variable `as`. */
  configMaps: { name: string; key?: string; as?: string }[];
  /** The files and folders that it mounts. */
  mounts: string[];
  dependsOn: { name: string; line: number; alias?: string }[];
  labels: [string, string][];
  /** Where its log driver sends to. */
  logsTo?: Variable;
  extends?: { name: string; file?: string };
  /** The chart value that turns it on. */
  condition?: string;
  /** It runs to completion, once. */
  oneShot?: true;
}

export function container(
  fields: Pick<ContainerFact, 'line' | 'platform' | 'name'> & Partial<ContainerFact>,
): ContainerFact {
  return {
    kind: 'container',
    aliases: [],
    ports: [],
    published: [],
    command: '',
    environment: [],
    environmentFiles: [],
    configMaps: [],
    mounts: [],
    dependsOn: [],
    labels: [],

    ...fields,
  };
}

export interface DockerfileFact {
  kind: 'dockerfile';
  line: number;
  /** The image that the last stage starts from. */
  base: string;
  ports: string[];
  /** What it copies from the build context. */
  copies: string[];
  command: string;
  environment: SettingFact[];
}

/** The folder holds a program, as a Procfile or an application class shows. */
export interface ProgramFact {
  kind: 'program';
  line: number;
  from: 'procfile' | 'code';
}

/** An annotation that turns on a framework feature, such as `EnableEurekaServer`. */
export interface FeatureFact {
  kind: 'feature';
  line: number;
  name: string;
}

/** Where an image is built from, as Skaffold says. */
export interface ImageBuildFact {
  kind: 'image-build';
  line: number;
  image: string;
  context: string;
}

/** A Kubernetes Service. */
export interface ClusterNameFact {
  kind: 'cluster-name';
  line: number;
  name: string;
  selector: [string, string][];
  ports: string[];
}

/** A ConfigMap or Secret. Files inside it are flattened to their keys. */
export interface ConfigMapFact {
  kind: 'config-map';
  line: number;
  name: string;
  entries: SettingFact[];
  /** The files that kustomize makes it from. */
  files: string[];
}

export interface ChartFact {
  kind: 'chart';
  line: number;
  name: string;
}

export interface ChartValuesFact {
  kind: 'chart-values';
  line: number;
  values: SettingFact[];
  /** Variables for the workload named `part`, or for all when that is empty. */
  environments: { part: string; settings: SettingFact[] }[];
}

/** Servers that are known by their configuration files. */
export type Tool =
  | 'nginx'
  | 'apache'
  | 'haproxy'
  | 'envoy'
  | 'caddy'
  | 'kong'
  | 'traefik'
  | 'prometheus'
  | 'grafana'
  | 'logstash'
  | 'kibana'
  | 'beats'
  | 'fluentd'
  | 'promtail'
  | 'otel-collector';

/** Requests for `prefix` go on to `target`, with `strip` path segments removed. */
export interface ProxyRouteFact {
  kind: 'proxy-route';
  line: number;
  /** `ingress` is the cluster's own gateway, and `code` the program that holds the file. */
  by: Tool | 'ingress' | 'code';
  host?: string;
  prefix: string;
  strip: number;
  /** A URL, or a host with an optional port. */
  target: string;
  /** The ConfigMap that holds the configuration. */
  configMap?: string;
}

/** A server's configuration makes it scrape, query or send to an address. */
export interface EndpointFact {
  kind: 'endpoint';
  line: number;
  by: Tool;
  target: string;
  configMap?: string;
}

/** A Terraform resource, or a registry module. */
export interface ResourceFact {
  kind: 'resource';
  line: number;
  type: string;
  name: string;
  /** The database or broker that a general resource runs, as written: `postgres`, `MYSQL_8_0`. */
  engine?: string;
}

export type DeploymentFact =
  | ChartFact
  | ChartValuesFact
  | ClusterNameFact
  | ConfigMapFact
  | ContainerFact
  | DockerfileFact
  | EndpointFact
  | FeatureFact
  | ImageBuildFact
  | ProgramFact
  | ProxyRouteFact
  | ResourceFact;
