import type { NodeType } from '../wire';

const wordsOf = (text: string) => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** Whether a word of the text starts the query, however it is spaced: "bandpass" finds "band-pass", but "car" not "discard". */
function mentions(text: string, query: string): boolean {
  const words = wordsOf(text);
  return words.some((_, index) => words.slice(index).join('').startsWith(query));
}

function weight(type: NodeType, query: string): number {
  if (type.type.toLowerCase() === query) return 8;
  if (type.words.some((word) => wordsOf(word).join('') === query)) return 5;
  if (mentions(type.type, query)) return 4;
  if (type.words.some((word) => mentions(word, query))) return 3;
  if (mentions(type.description, query)) return 2;
  if (type.type.includes(query) || type.settings.some((setting) => mentions(setting.name, query))) return 1;
  return query.length > 3 && query.endsWith('s') ? weight(type, query.slice(0, -1)) : 0;
}

/** The node types that match a search, best first. */
export function search(types: NodeType[], text: string): NodeType[] {
  const words = wordsOf(text);
  const score = (type: NodeType) => Math.max(weight(type, words.join('')), Math.min(...words.map((word) => weight(type, word))) / 2);
  if (words.length === 0) return types;
  const scored = types.map((type) => ({ type, score: score(type) })).filter((each) => each.score > 0);
  return scored.sort((a, b) => b.score - a.score).map((each) => each.type);
}
