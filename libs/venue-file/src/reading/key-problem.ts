import { UserError } from '@killcord/contracts';

export type KeyPath = readonly PropertyKey[];

/** As in `firms[0].logins[1].id`. */
export function formatPath(path: KeyPath): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return steps.join('').replace(/^\./, '');
}

/** A value as a message shows it: short, on one line, and with what is invisible spelt out. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}...` : text).replace(
    /[^ -~\p{L}]/gu,
    (character) => `\\u${(character.codePointAt(0) ?? 0).toString(16).padStart(4, '0')}`,
  );
}

/** Something wrong at a key. Whoever read the file adds its name and the line. */
export class KeyProblem extends Error {
  constructor(
    readonly path: KeyPath,
    problem: string,
  ) {
    super(path.length > 0 ? `${formatPath(path)}: ${problem}` : problem);
  }
}

/** Blames the key that names another file for what is wrong in that file. */
export function atKey<Result>(path: KeyPath, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof UserError ? new KeyProblem(path, error.message) : error;
  }
}
