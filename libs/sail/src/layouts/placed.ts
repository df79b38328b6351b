import type { Field, Fields, Layout, Repeat } from './fields';
import { FAMILIES, type Family } from './messages';

export const TYPE_WIDTH = 2;

export interface PlacedField extends Field {
  readonly key: string;
  /** From the start of the message, or of the entry in a repeat. */
  readonly offset: number;
}

export interface PlacedRepeat extends Omit<Repeat, 'fields'> {
  readonly fields: readonly PlacedField[];
  readonly entryLength: number;
}

/** A layout with its header in front and every offset worked out. */
export interface PlacedLayout {
  readonly fields: readonly PlacedField[];
  /** With the type and the count, and without any entries. */
  readonly length: number;
  readonly repeat: PlacedRepeat | undefined;
}

export function widthOf(fields: Fields): number {
  return Object.values(fields).reduce((sum, field) => sum + field.width, 0);
}

export function place(fields: Fields, from: number): PlacedField[] {
  let end = from;
  return Object.entries(fields).map(([key, field]) => {
    end += field.width;
    return { ...field, key, offset: end - field.width };
  });
}

export function placeLayout(header: Fields, { fields, repeat }: Layout): PlacedLayout {
  const bodyAt = TYPE_WIDTH + widthOf(header);
  return {
    fields: [...place(header, TYPE_WIDTH), ...place(fields, bodyAt)],
    length: bodyAt + widthOf(fields) + (repeat?.count.width ?? 0),
    repeat: repeat && { ...repeat, fields: place(repeat.fields, 0), entryLength: widthOf(repeat.fields) },
  };
}

function byType(...families: Family[]): ReadonlyMap<string, PlacedLayout> {
  return new Map(
    families.flatMap(({ header, layouts }) =>
      Object.entries(layouts).map(([type, layout]) => [type, placeLayout(header, layout)] as const),
    ),
  );
}

export const FROM_CLIENT = byType(FAMILIES.clientTechnical, FAMILIES.clientBusiness);
export const FROM_HOST = byType(FAMILIES.hostTechnical, FAMILIES.hostBusiness);

export function fieldOf(type: string, key: string): PlacedField {
  const field = (FROM_HOST.get(type) ?? FROM_CLIENT.get(type))?.fields.find((each) => each.key === key);
  if (!field) throw new Error(`${type} has no field ${key}`);
  return field;
}
