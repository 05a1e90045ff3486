import type { SettingFact } from '../../extract/facts.js';
import { settingOfText } from '../settings/setting.js';
import type { Variable } from './facts.js';

const OPTION = /(?<![^\s"'])(?:-D|--)([a-zA-Z][\w.-]{0,200})=([^\s"']+)/g;
const SECRET_OPTION =
  /((?:pass(?:word|wd)?|secret|token|key|auth)["']?(?:=| (?!-))|(?<!\S)-p(?![\s\d])|:\/\/[^\s/:@]{0,200}:(?=[^\s/@]{1,200}@))[^\s@]+/gi;
const MAX_COMMAND = 2000;

export function settingsOf(variables: Variable[]): SettingFact[] {
  return variables.map(({ name, text, line }) => settingOfText(name, text, line));
}

/** A container's command and settings. Options such as `-Dkey=value` are settings too. Secrets are left out of both. */
export function startUp(
  words: string[],
  variables: Variable[],
  line: number,
): { command: string; environment: SettingFact[] } {
  const command = words.join(' ').slice(0, MAX_COMMAND);
  const lists = [{ text: command, line }, ...variables.filter(({ name }) => /_(?:OPTS|OPTIONS|ARGS)$/.test(name))];
  const options = lists.flatMap((list) =>
    [...list.text.matchAll(OPTION)].map(([, name = '', text = '']) => ({ name, text, line: list.line })),
  );
  return { command: command.replace(SECRET_OPTION, '$1***'), environment: settingsOf([...variables, ...options]) };
}

/** An address without its user, password and query. */
export function withoutCredentials(address: string): string {
  return address.replace(/\/\/[^/@\s]{1,400}@/, '//').replace(/(?<!:)\?.*/, '');
}
