// Edits a graph's text in place. Nothing is parsed and written back, so comments, order, spacing and unknown keys stay as they are.
// jsonc-parser's own modify is not used, because it takes neighbouring comments with a removed member and reflows the line.
import { createScanner, parseTree, type Node, type ParseError } from 'jsonc-parser';
import type { Json } from '../wire';

export function parse(text: string): Node | undefined {
  const errors: ParseError[] = [];
  try {
    const root = parseTree(text, errors, { allowTrailingComma: true });
    return errors.length === 0 ? root : undefined;
  } catch {
    // Nested more deeply than the stack allows.
    return undefined;
  }
}

/** A value as graphs are written: on one line. */
export function write(value: Json): string {
  if (Array.isArray(value)) return `[${value.map(write).join(', ')}]`;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const members = Object.entries(value).map(([key, each]) => `${JSON.stringify(key)}: ${write(each)}`);
  return members.length === 0 ? '{}' : `{ ${members.join(', ')} }`;
}

/** The text of the value at a path. As in the engine, letter case does not matter and the last of two wins. */
export function valueAt(text: string, path: string[], root = parse(text)): string | undefined {
  const value = find(root, path);
  return value && text.slice(value.offset, end(value));
}

export function keysAt(text: string, path: string[]): string[] {
  return members(find(parse(text), path)).map(keyOf);
}

/** Replaces or adds a value, and any object on the way to it. */
export function setAt(text: string, path: string[], value: string): string {
  const [root, key] = [parse(text), path.at(-1)];
  if (root?.type !== 'object' || key === undefined) return text;
  const old = find(root, path);
  if (old) return splice(text, old.offset, end(old), value);
  const parent = find(root, path.slice(0, -1));
  if (parent?.type === 'object') return append(text, parent, JSON.stringify(key), value);
  return setAt(text, path.slice(0, -1), `{ ${JSON.stringify(key)}: ${value} }`);
}

export function removeAt(text: string, path: string[]): string {
  const member = find(parse(text), path)?.parent;
  if (!member) return text;
  const siblings = members(member.parent);
  const previous = siblings[siblings.indexOf(member) - 1];
  const after = commaAfter(text, member);
  if (after !== undefined) return cut(splice(text, after, after + 1, ''), member.offset, end(member));
  const before = previous && commaAfter(text, previous);
  const rest = cut(text, member.offset, end(member));
  return before === undefined ? rest : splice(rest, before, before + 1, '');
}

export function renameAt(text: string, path: string[], name: string): string {
  const key = find(parse(text), path)?.parent?.children?.[0];
  return key ? splice(text, key.offset, end(key), JSON.stringify(name)) : text;
}

/** Replaces a string that stands at a path, alone or in a list. */
export function replaceAt(text: string, path: string[], from: string, to: string): string {
  const value = find(parse(text), path);
  const items = value?.type === 'array' ? (value.children ?? []) : value ? [value] : [];
  return items
    .filter((item) => same(String(item.value), from))
    .reduceRight((result, item) => splice(result, item.offset, end(item), JSON.stringify(to)), text);
}

export function hasComments(text: string): boolean {
  return tokens(text).some((token) => token.kind === 'comment');
}

export interface Token {
  kind: 'comment' | 'string' | 'literal' | 'other';
  text: string;
}

export function tokens(text: string): Token[] {
  const scanner = createScanner(text);
  const found: Token[] = [];
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const part = text.slice(scanner.getTokenOffset(), scanner.getPosition());
    const kind = /^\/[/*]/.test(part) ? 'comment' : part.startsWith('"') ? 'string' : /^[\w-]/.test(part) ? 'literal' : 'other';
    found.push({ kind, text: part });
  }
  return found;
}

export const same = (a: string, b: string) => a.toLowerCase() === b.toLowerCase();

const end = (node: Node) => node.offset + node.length;
const members = (node: Node | undefined) => (node?.type === 'object' ? (node.children ?? []) : []);
const keyOf = (member: Node) => String(member.children?.[0]?.value);
const splice = (text: string, from: number, to: number, insert: string) => text.slice(0, from) + insert + text.slice(to);
const lineStart = (text: string, offset: number) => text.lastIndexOf('\n', offset - 1) + 1;
const indentAt = (text: string, offset: number) => /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';

function find(root: Node | undefined, path: string[]): Node | undefined {
  return path.reduce((node, key) => members(node).findLast((member) => same(keyOf(member), key))?.children?.[1], root);
}

function commaAfter(text: string, member: Node): number | undefined {
  const scanner = createScanner(text, true);
  scanner.setPosition(end(member));
  scanner.scan();
  return text[scanner.getTokenOffset()] === ',' ? scanner.getTokenOffset() : undefined;
}

// Takes the line too where nothing else is on it, and otherwise the space on one side.
function cut(text: string, from: number, to: number): string {
  const [before, after] = [text.slice(lineStart(text, from), from), /^[ \t]*\n?/.exec(text.slice(to))?.[0] ?? ''];
  if (before.trim() !== '') return splice(text, from - (before.length - before.trimEnd().length), to, '');
  return splice(text, after.endsWith('\n') ? from - before.length : from, to + after.length, '');
}

// The new member follows the style of the last: its own line or not, its indent, its column and its trailing comma.
function append(text: string, object: Node, key: string, value: string): string {
  const last = members(object).at(-1);
  const inside = text.slice(object.offset + 1, end(object) - 1);
  if (!last) {
    const member = inside.includes('\n') ? `\n${indentAt(text, object.offset)}  ${key}: ${value}` : ` ${key}: ${value}`;
    const at = object.offset + 1 + (inside.includes('\n') ? inside.trimEnd().length : 0);
    return splice(text, at, at, inside === '' ? `${member} ` : member);
  }
  const comma = commaAfter(text, last);
  const after = comma === undefined ? end(last) : comma + 1;
  const indent = indentAt(text, last.offset);
  // Comments that follow on the line belong to the last member.
  const rest = /^(?:[ \t]|\/\*.*?\*\/)*(?:\/\/.*)?(?=\n)/.exec(text.slice(after, end(object)))?.[0];
  if (rest === undefined || lineStart(text, last.offset) + indent.length !== last.offset) {
    return splice(text, end(last), end(last), `, ${key}: ${value}`);
  }
  const columns = new Set(members(object).map((member) => (member.children?.[1]?.offset ?? 0) - member.offset));
  const isAligned = columns.size === 1 && new Set(members(object).map((member) => keyOf(member).length)).size > 1;
  const line = `\n${indent}${`${key}: `.padEnd(isAligned ? Math.max(...columns) : 0)}${value}${comma === undefined ? '' : ','}`;
  const added = splice(text, after + rest.length, after + rest.length, line);
  return comma === undefined ? splice(added, end(last), end(last), ',') : added;
}
