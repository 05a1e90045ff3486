/** A failure that the user can mend. Commands print the message and the advice, with no stack, and exit 2. */
export class PortolanError extends Error {
  constructor(
    message: string,
    readonly advice?: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = 'PortolanError';
  }
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or library error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

const PLAIN_CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'no permission',
  EPERM: 'no permission',
  EADDRINUSE: 'it is in use',
};

/** Why a file or port could not be opened, in plain words where it is a common cause. */
export function causeOf(error: unknown, otherwise = messageOf(error)): string {
  return PLAIN_CAUSES[codeOf(error) ?? ''] ?? otherwise;
}
