// Some code in a repository is no part of any running service.
import { dismissed, type Judged } from '../verdict.js';

const TOOLING =
  /(?:^|\/)(?:scripts?|bin|tools|hack|dev)\/(?:[^/]+\/)?[^/]*(?:build|release|publish|smoke|lint|setup|install|upgrade|translat|generate|bench|changelog|contributors|download)[^/]*$/i;

/** The folder of a site that a documentation generator builds, by a file that only such a site has. */
const DOCS_SITE =
  /^(.+\/)(?:docusaurus\.config\.\w+|mkdocs\.ya?ml|hugo\.(?:toml|yaml)|\.v(?:ite|ue)press\/.*|content\/(?:\w\w\/)?_index\.\w+)$/;

/** Dismisses what was seen in developers' scripts and in documentation sites. */
export function withoutSidelines(judged: Judged[], paths: readonly string[]): Judged[] {
  const sites = [...new Set(paths.flatMap((path) => DOCS_SITE.exec(path)?.[1] ?? []))];
  return judged.map((each) => {
    const { service, place } = each;
    // A repository of nothing but scripts runs those.
    if (TOOLING.test(place.file) && service.dependencies.length > 0) return { ...each, verdict: dismissed('tooling') };
    return sites.some((site) => place.file.startsWith(site)) ? { ...each, verdict: dismissed('docs-site') } : each;
  });
}
