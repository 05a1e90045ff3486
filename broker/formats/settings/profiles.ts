const PROFILE =
  /^(?:dev|development|local|test|testing|tests|e2e|ci|qa|uat|stage|staging|preprod|prod|production|docker|debug|release|k8s|kubernetes)$/;
const TEST_WORD = /(?:^|[-_.])(?:tests?|testing|unittest|e2e|ci|it|cucumber|cypress|junit|mock)(?:$|[-_.])/;
const SAMPLE = /(?:^|[-_.])(?:example|sample|dist|template|tmpl|tpl|defaults|skel)(?=$|[-_.])/i;

export function isProfileName(name: string): boolean {
  return PROFILE.test(name.toLowerCase());
}

/** A profile may be a list or an expression, such as `dev,test` or `!test`. */
export function isTestProfile(profile: string | undefined): boolean {
  return profile?.split(/[,|]/).every((name) => !name.includes('!') && TEST_WORD.test(name.trim())) ?? false;
}

/** Whether the file only shows which settings there are, like `.env.example`. */
export function isSample(path: string): boolean {
  return SAMPLE.test(path.slice(path.lastIndexOf('/') + 1));
}

/** The profile that a file's name or folder gives: `application-dev.yml`, `.env.test`, `packages/prod/mail.yaml`. */
export function profileOfPath(path: string): string | undefined {
  const folders = path.toLowerCase().split('/');
  const name = (folders.pop() ?? '').replace(SAMPLE, '');
  const declared = /^(?:application-|bootstrap-|appsettings\.)(.+)\.\w+$/.exec(name)?.[1];
  if (declared !== undefined) return declared;
  if (folders.at(-2) === 'profiles') return folders.at(-1);
  const words = name.split(/[-_.]/).filter(isProfileName);
  return words.find(isTestProfile) ?? words[0] ?? folders.slice(-1).find(isProfileName);
}
