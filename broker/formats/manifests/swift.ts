import { SourceText } from '../../syntax/source-node.js';
import { withoutComments } from '../comments.js';
import type { Reader } from '../reader.js';
import { dependency, manifest, named } from './manifest.js';

const PACKAGE = /\.package\([^()]{0,200}?\b(?:url|path|id): ?"([^"\n]{1,300})"/g;

/** A package goes by its identity, as in SwiftPM: the last segment of its address, in lower case. */
export const swiftPackage: Reader = {
  name: 'Package.swift',
  matches: named(/^Package\.swift$/),
  read(file) {
    const text = withoutComments(file.text, 'slash');
    const source = new SourceText(text);
    const dependencies = [...text.matchAll(PACKAGE)].map(({ 1: address = '', index }) => {
      const identity =
        address
          .replace(/(?:\.git)?\/?$/, '')
          .split('/')
          .at(-1) ?? '';
      return dependency('swift', identity.toLowerCase(), 'runtime', source.lineAt(index));
    });
    const builds = /\.executable(?:Target)?\(/.test(text)
      ? 'program'
      : text.includes('.library(')
        ? 'library'
        : 'unknown';
    return [manifest('swift', builds, /Package\(\s{0,80}name: ?"([^"\n]{1,200})"/.exec(text)?.[1]), ...dependencies];
  },
};
