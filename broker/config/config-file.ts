import { builtinDataType } from '../../shared/taxonomy/data-types.js';
import { readCheckedFile } from './checked-file.js';
import type { Config } from './config.js';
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
  return { path, internalDomains, exclude, suppress, catalog, dataTypes, reveal };
}
