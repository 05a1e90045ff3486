import { printable } from '../../shared/terminal.js';

const MAX_LENGTH = 160;
const SECRET_NAME = String.raw`(?:passw(?:or)?d|pwd|secret|token|key|signature|dsn)\w{0,20}['"]?\]?`;

/** A line of source for the terminal, without the credentials and query strings that it may hold. */
export function maskedLine(source: string): string {
  const masked = source
    .trim()
    .slice(0, 20 * MAX_LENGTH)
    .replace(/(:\/\/)[^\s'"`/:@]*(?::[^\s'"`]*)?@/g, '$1***@')
    .replace(/[^\s'"`]{1,200}@tcp\(/g, '***@tcp(')
    .replace(/(jdbc:oracle:\w{1,10}:)[^\s'"`@]{1,200}@/gi, '$1***@')
    .replace(/(\s(?:-u|--user)[ =]?['"]?)[^\s'":]{1,100}:[^\s'"]+/g, '$1***')
    .replace(/\b((?:Bearer|Basic) )[\w.~+/=-]{6,}/g, '$1***')
    .replace(/(\/bot)\d+:[\w-]+/g, '$1***')
    .replace(/(:\/\/[^\s?]{0,500}\?)[^\s'"`]+/g, '$1***')
    .replace(/(['"`][?&]\w{1,40}=)[^\s'"`]+/g, '$1***')
    .replace(/(\/(?:services|webhooks?)\/)[\w/-]{12,}/g, '$1***')
    .replace(new RegExp(String.raw`(${SECRET_NAME}\s?(?::=|=>|[:=])\s?['"])[^'"]+`, 'gi'), '$1***')
    .replace(new RegExp(String.raw`(${SECRET_NAME}(?:=|: ))[^\s'"$;&][^\s'";&(]*(?![^\s'";&])`, 'gi'), '$1***');
  return printable(masked.length > MAX_LENGTH ? `${masked.slice(0, MAX_LENGTH)}…` : masked).replaceAll('\\u0009', ' ');
}
