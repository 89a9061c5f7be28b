import { expect, test } from '@playwright/test';
import { getNodeValue } from 'jsonc-parser';
import { codecFor, jsonCodec } from '../src/editor/codecs';
import { parse, removeAt, renameAt, replaceAt, setAt, tokens } from '../src/editor/text';
import type { Shape } from '../src/wire';

const shape = (kind: string, element: Shape | null = null): Shape => ({ kind, element, choices: null });

const GRAPHS = [
  '{"nodes":{"a":{"x":1,"y":2},"b":{"x":3}}}',
  '// top\n{\n\t"nodes": {\n\t\t"a": { "x": 1, /* one */ "y": 2, }, // two\n\t\t// three\n\t\t"b": {\n\t\t\t"x": 3 // four\n\t\t},\n\t},\n}\n',
  '{ "nodes": { "a": { "x": 1 // one\n , "y": 2 /* two\n */ } /* three */ , "b": { /* four */ "x": 3 } // five\n } }',
];

for (const [number, text] of GRAPHS.entries()) {
  test(`an edit of graph ${number + 1} changes one value and keeps every comment`, () => {
    const comments = (json: string) => tokens(json).flatMap((token) => (token.kind === 'comment' ? [token.text] : []));
    const cases: [string, unknown][] = [
      [setAt(text, ['nodes', 'A', 'X'], '9'), { a: { x: 9, y: 2 }, b: { x: 3 } }],
      [setAt(text, ['nodes', 'a', 'z'], '9'), { a: { x: 1, y: 2, z: 9 }, b: { x: 3 } }],
      [setAt(text, ['nodes', 'b', 'z'], '9'), { a: { x: 1, y: 2 }, b: { x: 3, z: 9 } }],
      [setAt(text, ['nodes', 'c', 'z'], '9'), { a: { x: 1, y: 2 }, b: { x: 3 }, c: { z: 9 } }],
      [removeAt(text, ['nodes', 'a', 'x']), { a: { y: 2 }, b: { x: 3 } }],
      [removeAt(text, ['nodes', 'a', 'y']), { a: { x: 1 }, b: { x: 3 } }],
      [removeAt(text, ['nodes', 'b', 'x']), { a: { x: 1, y: 2 }, b: {} }],
      [setAt(removeAt(text, ['nodes', 'b', 'x']), ['nodes', 'b', 'z'], '9'), { a: { x: 1, y: 2 }, b: { z: 9 } }],
      [renameAt(text, ['nodes', 'a'], 'q"'), { 'q"': { x: 1, y: 2 }, b: { x: 3 } }],
    ];
    for (const [edited, nodes] of cases) {
      const root = parse(edited);
      expect(root && JSON.stringify(getNodeValue(root)), edited).toBe(JSON.stringify({ nodes }));
      expect(comments(edited)).toEqual(comments(text));
    }
    for (const path of [
      ['nodes', 'a', 'z'],
      ['nodes', 'b', 'z'],
      ['nodes', 'c'],
    ]) {
      expect(removeAt(setAt(text, path, '9'), path)).toBe(text);
    }
  });
}

test('a new node takes the indent and the column of the others', () => {
  const text = '{\n  "nodes": {\n    "eeg":    {},\n    "trials": {} // last\n  }\n}';
  expect(setAt(text, ['nodes', 'cca'], '{}')).toBe(
    '{\n  "nodes": {\n    "eeg":    {},\n    "trials": {}, // last\n    "cca":    {}\n  }\n}',
  );
});

test('renaming an input leaves the rest of its list alone', () => {
  expect(replaceAt('{"in": ["A", /* b */ "b"]}', ['in'], 'a', 'alpha')).toBe('{"in": ["alpha", /* b */ "b"]}');
});

test('text that is not JSON is never edited', () => {
  expect(setAt('{ "nodes": { "a": ', ['nodes', 'b'], '1')).toBe('{ "nodes": { "a": ');
});

test('a value that a plain field would change is edited as JSON', () => {
  const [texts, numbers] = [shape('list', shape('text')), shape('list', shape('number'))];
  expect(codecFor(numbers, '[8, 10]').show('[8, 10]')).toBe('8, 10');
  expect(codecFor(numbers, undefined).read('8, .5, x')).toBe('[8, 0.5, "x"]');
  expect(codecFor(shape('map', shape('text')), undefined).show('{"2": "b", "1": "a"}')).toBe('2 = b\n1 = a');
  expect(codecFor(numbers, '[8, /* alpha */ 10]')).toBe(jsonCodec);
  expect(codecFor(texts, '["a,b"]')).toBe(jsonCodec);
  expect(codecFor(shape('list', numbers), undefined)).toBe(jsonCodec);
  expect(codecFor(shape('node'), undefined)).toBe(jsonCodec);
});
