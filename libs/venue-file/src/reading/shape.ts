import { z } from 'zod';

/** The part of JSON Schema that the venue file uses. */
export interface Shape {
  readonly type?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: readonly string[];
  readonly format?: string;
  readonly pattern?: string;
  readonly writeOnly?: boolean;
  readonly properties?: Readonly<Record<string, Shape>>;
  readonly required?: readonly string[];
  readonly items?: Shape;
  readonly anyOf?: readonly Shape[];
}

export function shapeOf(schema: z.ZodType): Shape {
  return z.toJSONSchema(schema, { io: 'input' }) as Shape;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Every key at or below a shape, with its path, as in `firms[].id`. */
export function keysOf(
  shape: Shape,
  prefix = '',
): { path: string; name: string; shape: Shape; required: boolean }[] {
  if (shape.items) return keysOf(shape.items, `${prefix}[]`);
  if (shape.anyOf) return shape.writeOnly ? [] : shape.anyOf.flatMap((choice) => keysOf(choice, prefix));
  return Object.entries(shape.properties ?? {}).flatMap(([name, child]) => {
    const path = prefix ? `${prefix}.${name}` : name;
    return [
      { path, name, shape: child, required: shape.required?.includes(name) ?? false },
      ...keysOf(child, path),
    ];
  });
}
