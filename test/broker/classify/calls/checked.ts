import { type Files, findingsOf } from '../../../support/systems.js';

/** A system's findings, which must be the same when every file is parsed whatever the cues say. */
export async function checkedFindings(t, files: Files) {
  const findings = await findingsOf(files);
  process.env.PORTOLAN_SHORTCUTS = 'off';
  try {
    t.strictSame(await findingsOf(files), findings, 'with no shortcuts');
  } finally {
    delete process.env.PORTOLAN_SHORTCUTS;
  }
  return findings;
}

export const pathText = (path) => `/${path.map((segment) => segment ?? '{}').join('/')}`;
