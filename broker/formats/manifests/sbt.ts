import { SourceText } from '../../syntax/source-node.js';
import { withoutComments } from '../comments.js';
import type { Reader } from '../reader.js';
import { dependency, manifest } from './manifest.js';

const LIBRARY = /(addSbtPlugin\()?"([\w.-]{1,200})"\s{0,40}%{1,3}\s{0,40}"([\w.-]{1,200})"([^,\n]{0,120})/g;

export const sbt: Reader = {
  name: 'sbt',
  matches: (path) => /(?:^|\/)(?:build\.sbt|project\/Dependencies\.scala)$/.test(path),
  read(file) {
    const text = withoutComments(file.text, 'slash');
    const source = new SourceText(text);
    const dependencies = [...text.matchAll(LIBRARY)].map(
      ({ 1: plugin, 2: group, 3: artifact, 4: rest = '', index }) => {
        const isTool = plugin !== undefined || /% ?"?(?:test|it|integrationtest)\b/i.test(rest);
        return dependency('maven', `${group}:${artifact}`, isTool ? 'development' : 'runtime', source.lineAt(index));
      },
    );
    if (!file.path.endsWith('.sbt')) return dependencies;
    const setting = (key: string): string | undefined =>
      new RegExp(String.raw`\b${key}\s{0,40}:=\s{0,40}"([^"\n]{1,200})"`).exec(text)?.[1];
    const name = setting('name');
    const builds = /\b(?:PlayScala|PlayJava|JavaAppPackaging|JavaServerAppPackaging|mainClass)\b/.test(text)
      ? 'program'
      : 'unknown';
    return [manifest('maven', builds, name && `${setting('organization') ?? ''}:${name}`), ...dependencies];
  },
};
