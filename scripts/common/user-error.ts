/** A problem with what the user gave us. Its message names the place and the cause, and is shown without a stack. */
export class UserError extends Error {
  override readonly name = 'UserError';
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
