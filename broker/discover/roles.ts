/** The kinds of file that say nothing about what runs, and are left out unless asked for. */
export const LEFT_OUT_ROLES = [
  'test',
  'docs',
  'examples',
  'vendored',
  'generated',
  'minified',
  'lock',
  'translations',
  'tooling',
] as const;

export type LeftOutRole = (typeof LEFT_OUT_ROLES)[number];
export type Role = 'runtime' | LeftOutRole;
