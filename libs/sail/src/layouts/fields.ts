/** One fixed-width field. The same description drives the decoder, the encoder and the reference page. */
export interface Field<Kind extends FieldKind = FieldKind> {
  readonly kind: Kind;
  readonly label: string;
  readonly width: number;
  readonly note?: string | undefined;
}

interface ValueOfKind {
  digits: number;
  /** Digits that an engine may leave blank when it has nothing to say. Blank reads as zero. */
  'optional-digits': number;
  /** Without the spaces that fill it on the right. */
  text: string;
  /** An exact decimal such as "1.25", or "" for none. */
  price: string;
  filler: never;
  'zero-filler': never;
}
export type FieldKind = keyof ValueOfKind;
export type Fields = Readonly<Record<string, Field>>;

export type Values<Of extends Fields> = {
  -readonly [
    Key in keyof Of as Of[Key]['kind'] extends 'filler' | 'zero-filler' ? never : Key
  ]: ValueOfKind[Of[Key]['kind']];
};

const sized =
  <Kind extends FieldKind>(kind: Kind) =>
  (label: string, width: number, note?: string): Field<Kind> => ({ kind, label, width, note });

export const digits = sized('digits');
export const optionalDigits = sized('optional-digits');
export const text = sized('text');
export const price = (label: string, note?: string) => sized('price')(label, 10, note);
export const filler = (width: number) => sized('filler')('Filler', width);
export const zeroFiller = (width: number) => sized('zero-filler')('Filler', width, 'zeroes');

/** A count, and that many entries after it, at the end of a message. */
export interface Repeat {
  readonly count: Field<'digits'>;
  readonly least: number;
  readonly most: number;
  readonly fields: Fields;
}

export interface Layout {
  readonly name: string;
  readonly fields: Fields;
  readonly repeat?: Repeat;
}
