import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { z } from 'zod';
import { PortolanError } from '../../shared/errors.js';
import { builtinDataType } from '../../shared/taxonomy/data-types.js';
import { readCheckedFile } from './checked-file.js';
import type { Config, SyntaxSettings } from './config.js';
import { CONFIG_SCHEMA } from './schema.js';

/** Throws one error that names every mistake with its line. */
export async function readConfigFile(path: string): Promise<Config> {
  const { data, lineOf, refusal } = await readCheckedFile(path, CONFIG_SCHEMA, {
    noun: 'config file',
    whenMissing: 'Check --config and PORTOLAN_CONFIG.',
    whenWrong: 'The settings are described in docs/configuration.md.',
  });
  const { internalDomains, exclude, catalog, dataTypes, reveal } = data;
  const suppress = data.suppress.map((rule, index) => ({ ...rule, line: lineOf(['suppress', index]) }));
  const unknown = suppress.flatMap(({ dataType }, index) =>
    dataType === undefined || builtinDataType(dataType) || dataTypes.some((own) => own.id === dataType)
      ? []
      : { line: lineOf(['suppress', index, 'dataType']), problem: `"${dataType}" is not a data type` },
  );
  if (unknown.length > 0) throw refusal(unknown);
  const syntax = syntaxSettingsOf(data, dirname(path));
  const config = { path, internalDomains, exclude, suppress, catalog, dataTypes, reveal, ...(syntax && { syntax }) };
  if (data.detectors.length === 0) return config;

  const build = (await import('./detectors.js')).detectorBuilder(config);
  const detectors = data.detectors.flatMap((written, index) => {
    try {
      return build(written);
    } catch (error) {
      if (!(error instanceof PortolanError)) throw error;
      const place = `${path}: line ${lineOf(['detectors', index])}`;
      throw new PortolanError(`${place}: detector ${written.id}: ${error.message}`, error.advice, { cause: error });
    }
  });
  return { ...config, detectors };
}

/** Paths start from the home folder or the config file's, and never from the current one. */
function syntaxSettingsOf(written: z.infer<typeof CONFIG_SCHEMA>, folder: string): SyntaxSettings | undefined {
  const absolute = (path: string): string =>
    resolve(folder, path.replace(/^(?:~|\$HOME|\$\{HOME\})(?=$|[\\/])/, homedir));
  const parts = written['parse-theme'] && Object.entries(written['parse-theme']).filter(([, colour]) => colour);
  const settings = {
    parserDirectories: written['parser-directories']?.map(absolute),
    queries: written.queries?.map(absolute),
    theme: written.theme,
    parseTheme: parts && Object.fromEntries(parts),
  };
  return Object.values(settings).some(Boolean) ? settings : undefined;
}
