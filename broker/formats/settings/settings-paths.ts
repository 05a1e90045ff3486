// Most YAML, JSON and XML files are not settings. They are told apart by path and first lines, with no parse.

type SettingsFormat = 'dotenv' | 'properties' | 'ini' | 'yaml' | 'json' | 'toml' | 'xml';

const FORMATS = new Map<string, SettingsFormat>([
  ['env', 'dotenv'],
  ['properties', 'properties'],
  ['ini', 'ini'],
  ['cfg', 'ini'],
  ['yml', 'yaml'],
  ['yaml', 'yaml'],
  ['json', 'json'],
  ['jsonc', 'json'],
  ['toml', 'toml'],
  ['xml', 'xml'],
  ['config', 'xml'],
]);
const SAMPLE_ENDING = /\.(?:example|sample|dist|template|tmpl|tpl|default|erb|j2)$/;
const DOTENV = /^(?:\.env(?:[.-][\w.-]+)?|\.flaskenv|env\.(?:example|sample|template|dist))$/;

/** Translations, data, migrations, and the folders of tools and deployments. */
const OTHER_FOLDER =
  /(?:^|\/)(?:\.(?!env)[^/]+|locales?|i18n|l10n|langs?|languages?|translations?|messages|font\w*|icons?|fixtures?|seeds?|mocks?|cassettes|changelogs?|migrations?|templates|charts?|crds?|dashboards|provisioning|wrapper|schemas?|res|doctrine|serializer|validator|routes)\//;
/** Manifests, lock files, translations, API descriptions, deployments, and the settings of build tools. */
const OTHER_NAME = new RegExp(
  [
    String.raw`^\.|lock\b|schema|swagger|openapi|changelog|compose\b|fixture|^values\b|^(?:messages?|labels?|strings|errors|validationmessages)[._-]|_[a-z]{2}(?:_[a-z]{2})?\.properties$`,
    String.raw`^(?:tsconfig|jsconfig|package|packages|composer|cargo|pyproject|setup|pom|chart|kustomization|skaffold|cloudbuild|buildspec|azure-pipelines|bitbucket-pipelines|appveyor|codecov|renovate|dependabot|crowdin|transifex|mkdocs|_config|tox|pytest|mypy|ruff|rustfmt|clippy|deny|book|gradle|sonar-project|lombok|nuget|phpunit|phpstan|psalm|checkstyle|spotbugs|pmd|eslint|babel|jest|karma|cypress|nodemon|angular|nx|lerna|turbo|typedoc|biome|buf|pnpm-workspace|rust-toolchain|mise|i18n-tasks|brakeman|routes|routing|validation|libs\.versions)[.-]`,
  ].join('|'),
);
const SETTINGS_NAME =
  /^(?:application|bootstrap|app|web|env|environment|parameters|secrets|database|ocelot|yarp)(?:[._-]|$)|config|settings|\.conf\./;
const SETTINGS_FOLDER =
  /(?:^|[/_.-])(?:configs?|conf|configuration|settings|environments|etc)(?:[_-][^/]*)?\/(?:[^/]+\/){0,2}$/;
const XML_SETTINGS = /^(?:logback|log4j|nlog|persistence|hibernate|context|server)|context|beans|datasource|spring/;
/** Top-level keys that show an oddly named YAML file to be an application's settings. */
const SETTINGS_KEY =
  /^(?:spring|server|eureka|zuul|management|database|datasource|db|redis|kafka|smtp|mail|logging|production)[:.]/m;
/** Kubernetes, OpenAPI, CloudFormation, Compose, Ansible and CI. */
const OTHER_DOCUMENT =
  /^(?:openapi|swagger): {1,4}['"]?\d|^(?:apiVersion|asyncapi|AWSTemplateFormatVersion|databaseChangeLog|jobs|stages|steps|- hosts|- name):|^ {0,4}\{? ?"(?:openapi|swagger|apiVersion|AWSTemplateFormatVersion|panels)" ?:/m;

function split(path: string): { folder: string; name: string } {
  const lower = path.toLowerCase();
  const slash = lower.lastIndexOf('/') + 1;
  return { folder: lower.slice(0, slash), name: lower.slice(slash) };
}

/** The format of a file that may hold settings. */
export function settingsFormat(path: string): SettingsFormat | undefined {
  const { folder, name: written } = split(path);
  const name = written.replace(SAMPLE_ENDING, '');
  const isDotenv =
    (DOTENV.test(written) && !/\.(?:[cm]?[jt]s|php|py|rb|json|ya?ml|enc|gpg|vault)$/.test(name)) ||
    /(?:^|\/)\.envs\//.test(folder);
  const format = isDotenv
    ? 'dotenv'
    : name.includes('.')
      ? FORMATS.get(name.slice(name.lastIndexOf('.') + 1))
      : undefined;
  if (format === undefined) return undefined;
  if (format === 'dotenv') return /(?:^|\/)\.(?:github|devcontainer|circleci)\//.test(folder) ? undefined : format;
  if (OTHER_FOLDER.test(folder) || (OTHER_NAME.test(name) && !/^(?:application|bootstrap|appsettings)/.test(name)))
    return undefined;
  if (format === 'xml')
    return isNamedAsSettings(path) || XML_SETTINGS.test(name) || /(?:spring|web-inf|meta-inf)\//.test(folder)
      ? format
      : undefined;
  return format !== 'json' || isNamedAsSettings(path) ? format : undefined;
}

function isNamedAsSettings(path: string): boolean {
  const { folder, name } = split(path);
  return SETTINGS_NAME.test(name) || SETTINGS_FOLDER.test(folder);
}

/** Whether a YAML, JSON or TOML file that may hold settings does. */
export function holdsSettings(path: string, text: string): boolean {
  if (/(?:^|\/)(?:application|bootstrap)(?:-[\w-]+)?\.ya?ml$/.test(path) && !/^apiVersion:/m.test(text)) return true;
  if (OTHER_DOCUMENT.test(text) || (/^services:/m.test(text) && /^ +(?:image|build):/m.test(text))) return false;
  return (
    isNamedAsSettings(path) ||
    /(?:^|\/)resources\/(?:(?!data\/)[^/]+\/)?[^/]+$|\.toml\b/.test(path) ||
    SETTINGS_KEY.test(text)
  );
}
