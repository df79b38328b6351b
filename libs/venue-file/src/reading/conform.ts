import { dateReadings } from '../series/dates';
import { type KeyPath, KeyProblem, quoted } from './key-problem';
import { nearest } from './nearest';
import { isRecord, keysOf, type Shape } from './shape';

/** 1.000 is left out, since it may be a thousand. */
const NUMBER = /^[-+]?\d+(_\d{3})*(\.00?|(\.\d+)?e\+?\d+)?$/i;

function conformText(text: string, shape: Shape): unknown {
  const word = text.trim().toLowerCase();
  if (shape.type === 'integer') return NUMBER.test(word) ? Number(word.replaceAll('_', '')) : text;
  if (shape.type === 'boolean' && /^(true|yes|on)$/.test(word)) return true;
  if (shape.type === 'boolean' && /^(false|no|off)$/.test(word)) return false;
  if (shape.enum) return shape.enum.find((choice) => choice === word) ?? text;
  if (shape.format === 'date') {
    const [date, ...others] = new Set(dateReadings(text).values());
    return others.length === 0 && date ? date : text;
  }
  const isTime = shape.pattern !== undefined && /^\d?\d:\d\d(:00)?$/.test(word);
  return isTime ? word.replace(/^\d:/, '0$&').slice(0, 5) : text;
}

function unknownKey(path: KeyPath, key: string, known: string[], root: Shape): KeyProblem {
  const elsewhere = keysOf(root).find(({ name }) => name === key);
  const hint = elsewhere ? ` There is also ${elsewhere.path}, if this is in the wrong place.` : '';
  const shown = /^[\w-]{1,60}$/.test(key) ? key : quoted(key);
  return new KeyProblem(
    [...path, shown],
    `unknown key. The nearest known key is "${nearest(key, known)}".${hint}`,
  );
}

/** Gives text the type that its key has, drops empty keys and refuses unknown ones. What does not fit is left as it is. */
export function conform(value: unknown, shape: Shape, path: KeyPath = [], root = shape): unknown {
  if (value === null && shape.writeOnly)
    throw new KeyProblem(path, 'has no value. Give one in quotes, or remove the key.');
  if (value === null || value === undefined) return undefined;
  const { anyOf, items, properties } = shape;
  if (anyOf) {
    const choice = anyOf.find(({ type }) => (type === 'object') === isRecord(value));
    return conform(value, choice ?? {}, path, root);
  }
  if (items) {
    const list: unknown[] = Array.isArray(value) ? value : [value];
    return list.map((item, index) => conform(item, items, [...path, index], root));
  }
  if (!properties || !isRecord(value)) return typeof value === 'string' ? conformText(value, shape) : value;
  const entries = Object.entries(value).map(([key, child]) => {
    const childShape = Object.hasOwn(properties, key) ? properties[key] : undefined;
    if (!childShape) throw unknownKey(path, key, Object.keys(properties), root);
    // An empty list of privileges allows nothing, and no list allows everything.
    if (child === null && path.at(-1) === 'privileges')
      throw new KeyProblem([...path, key], 'has no value. Write [] for none, or remove the key for all.');
    return [key, conform(child, childShape, [...path, key], root)] as const;
  });
  return Object.fromEntries(entries.filter(([, child]) => child !== undefined));
}
