/** A string expression, as far as one file can tell. Text parts are plain strings. */
export type Value = Part[];

export type Part =
  | string
  /** A name that this file does not define: `Config.HOST` is `['Config', 'HOST']`. */
  | { kind: 'reference'; path: string[] }
  | { kind: 'variable'; name: string; fallback?: Value }
  /** A configuration key, as in `@Value("${mail.host}")` or `config.get('mail.host')`. */
  | { kind: 'setting'; key: string; fallback?: Value }
  | { kind: 'choice'; options: Value[] }
  /** `hint` is the name of the parameter, field or function that gives the text. */
  | { kind: 'unknown'; hint?: string };
