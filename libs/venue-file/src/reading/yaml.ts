import { messageOf, UserError } from '@killcord/contracts';
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from 'yaml';
import type { KeyPath } from './key-problem';

const NOTHING = /^(|~|null)$/;
const NEEDS_QUOTES = 'a value that starts with a sign such as ! * & @ % or > needs quotes';

/** In place of the parser's own words, where they would puzzle or could show a password. */
const CAUSES: Record<string, string> = {
  TAG_RESOLVE_FAILED: NEEDS_QUOTES,
  BAD_SCALAR_START: NEEDS_QUOTES,
  BAD_DQ_ESCAPE: 'a backslash needs single quotes around its value, or a second backslash',
  MULTIPLE_DOCS: 'a second document starts here, and a venue file holds only one',
  TAB_AS_INDENT: 'YAML is indented with spaces, not tabs',
};

/** Where the key is written or, if it is missing, what should hold it. */
function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    node = isSeq(node) ? node.get(step, true) : pair?.value;
    const written = pair?.key ?? node;
    if (isNode(written)) offset = written.range?.[0] ?? offset;
  }
  return offset;
}

/**
 * Reads YAML or JSON, leaving every scalar as the text that was written. Only the schema knows whether
 * 0101 is a number or a firm.
 */
export function readYaml(
  written: string,
  file: string,
): { value: unknown; lineOf: (path: KeyPath) => number } {
  // Text pasted from a web page has no-break spaces in its indents and after its keys.
  const text = written.replace(/^[ \u00a0-]+|:[ \u00a0]+/gm, (gap) => gap.replaceAll('\u00a0', ' '));
  const lineCounter = new LineCounter();
  const lineAt = (offset: number) => Math.max(1, lineCounter.linePos(offset).line);
  const problem = (offset: number, cause: string) =>
    new UserError(`${file}, line ${lineAt(offset)}: ${cause}.`);
  const document = parseDocument(text, {
    schema: 'failsafe',
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
    lineCounter,
  });
  const foreign = /^[ \t]*(\/\/|\/\*|```)/m.exec(text);
  if (foreign)
    throw problem(foreign.index, `${foreign[1]} is not YAML or JSON. Remove the line, or start it with #`);
  const fault = document.errors[0] ?? document.warnings.find(({ code }) => code === 'TAG_RESOLVE_FAILED');
  if (fault?.code === 'DUPLICATE_KEY')
    throw problem(fault.pos[0], `the key ${/\w+/.exec(text.slice(fault.pos[0]))?.[0]} is given twice`);
  if (fault) throw problem(fault.pos[0], CAUSES[fault.code] ?? fault.message.replace(/: .*/s, ''));
  visit(document, {
    Scalar(role, node) {
      if (role !== 'key' && node.type === 'PLAIN' && NOTHING.test(node.source ?? '')) node.value = null;
    },
    Alias(_role, node) {
      if (!node.resolve(document)) throw problem(node.range?.[0] ?? 0, NEEDS_QUOTES);
    },
  });
  try {
    const value: unknown = document.toJS({ maxAliasCount: 10_000 });
    return { value, lineOf: (path) => lineAt(offsetOf(document, path)) };
  } catch (error) {
    throw new UserError(`${file}: ${messageOf(error)}.`);
  }
}
