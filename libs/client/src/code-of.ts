/** JavaScript callers have no types, and a misspelt duration that was left out would make a Day order. */
export function codeOf<Codes extends object, Name extends keyof Codes & string>(
  codes: Codes,
  name: Name,
): Codes[Name] {
  if (Object.hasOwn(codes, name)) return codes[name];
  throw new RangeError(`"${name}" is not one of ${Object.keys(codes).join(', ')}`);
}
