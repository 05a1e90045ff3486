// Parsers for the flags that take a number.
import { InvalidArgumentError } from 'commander';

type Parser = (text: string) => number;

function parserOf(noun: string, form: RegExp, least: number, most: number): Parser {
  return (text) => {
    if (form.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a ${noun} from ${least} to ${most}.`);
  };
}

export function numberBetween(least: number, most: number): Parser {
  return parserOf('number', /^\d*\.?\d+$/, least, most);
}

export function wholeNumber(least: number, most: number): Parser {
  return parserOf('whole number', /^\d+$/, least, most);
}
