import { win32 } from 'node:path';
import { documentOf } from '../documents/documents.js';
import { at, itemsAt, textAt } from '../documents/tree.js';
import type { Reader } from '../reader.js';
import { dependency, manifest, named } from './manifest.js';

const PROJECT = /\.(?:cs|fs|vb)proj$/;
const projectName = (path: string): string => win32.basename(path).replace(PROJECT, '');

export const nuget: Reader = {
  name: 'nuget',
  matches: named(/\.(?:cs|fs|vb)proj$|^(?:packages\.config|Directory\.Build\.props)$/),
  read(file) {
    const root = documentOf(file, 'xml');
    const project = at(root, 'Project');
    const items = (name: string): ReturnType<typeof itemsAt> =>
      itemsAt(project, 'ItemGroup').flatMap((group) => itemsAt(group, name));
    const property = (name: string): string =>
      itemsAt(project, 'PropertyGroup')
        .map((group) => textAt(group, name)?.toLowerCase())
        .find(Boolean) ?? '';

    const references = [
      ...items('PackageReference'),
      ...items('ProjectReference'),
      ...itemsAt(root, 'packages', 'package'),
    ];
    const isTest =
      property('IsTestProject') === 'true' ||
      references.some((node) =>
        /^(?:Microsoft\.NET\.Test\.Sdk|xunit|NUnit|MSTest)\b/.test(textAt(node, '@Include') ?? ''),
      );
    const dependencies = references.flatMap((node) => {
      const name = textAt(node, '@Include') ?? textAt(node, '@id');
      const assets = textAt(node, '@PrivateAssets') ?? textAt(node, 'PrivateAssets');
      const isTool = isTest || assets?.toLowerCase() === 'all' || textAt(node, '@developmentDependency') === 'true';
      return name === undefined
        ? []
        : dependency('nuget', projectName(name), isTool ? 'development' : 'runtime', node.line);
    });
    if (!PROJECT.test(file.path)) return dependencies;

    const output = property('OutputType');
    const isHosted =
      /\.(?:Web|Worker|BlazorWebAssembly|Functions)\b/.test(textAt(project, '@Sdk') ?? '') && output !== 'library';
    const isClassicWeb = property('ProjectTypeGuids').includes('349c5851-65df-11da-9384-00065b846f21');
    const runs = isHosted || isClassicWeb || output.endsWith('exe') || property('AzureFunctionsVersion') !== '';
    return [manifest('nuget', runs && !isTest ? 'program' : 'library', projectName(file.path)), ...dependencies];
  },
};
