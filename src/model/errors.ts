/** Misuse or unreadable input. Entry points print it without a stack trace and exit 2. */
export class InputError extends Error {
  override readonly name = "InputError";

  /**
   * @param id A stable id that docs/messages.md explains.
   * @param problem What happened and where, as a sentence.
   * @param remedy What to do about it, as a sentence.
   */
  constructor(
    readonly id: string,
    readonly problem: string,
    readonly remedy: string,
  ) {
    super(`${problem} ${remedy}`);
  }
}

/** The message of whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
