import type { Draft } from '../layouts/messages';
import { FROM_CLIENT, FROM_HOST, type PlacedField } from '../layouts/placed';
import { writeValue } from './values';

type Values = Readonly<Record<string, unknown>>;

/** The message's text, without its frame. Throws a RangeError naming the field if a value does not fit. */
export function encode(draft: Draft): string {
  const layout = FROM_HOST.get(draft.type) ?? FROM_CLIENT.get(draft.type);
  if (!layout) throw new RangeError(`${draft.type} is not a SAIL message type`);
  const values = draft as Values;
  let text = draft.type + writeFields(layout.fields, values);
  const { repeat } = layout;
  if (!repeat) return text;
  const entries = (values.entries ?? []) as readonly Values[];
  if (entries.length < repeat.least || entries.length > repeat.most) {
    throw new RangeError(`${draft.type} takes ${repeat.least} to ${repeat.most} entries`);
  }
  text += writeValue(repeat.count, entries.length);
  for (const entry of entries) text += writeFields(repeat.fields, entry);
  return text;
}

function writeFields(fields: readonly PlacedField[], values: Values): string {
  let text = '';
  for (const field of fields) text += writeValue(field, values[field.key]);
  return text;
}
