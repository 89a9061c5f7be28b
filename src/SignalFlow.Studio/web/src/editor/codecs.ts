// How a setting's JSON is shown in a field, and what typing there writes. What a plain field cannot hold is edited as JSON.
import { getNodeValue } from 'jsonc-parser';
import type { Json, Shape } from '../wire';
import { hasComments, parse } from './text';

export interface Codec {
  /** Undefined where the value does not fit this kind of field. */
  show(json: string): string | undefined;
  /** Undefined while the text is not yet a value. */
  read(typed: string): string | undefined;
  hint?: string;
  isLong?: boolean;
}

export const jsonCodec: Codec = {
  show: (json) => json,
  read(typed) {
    const root = parse(typed);
    return root && typed.slice(root.offset, root.offset + root.length);
  },
  hint: 'As JSON.',
  isLong: true,
};

export function valueOf(json: string): Json | undefined {
  const root = hasComments(json) ? undefined : parse(json);
  return root && (getNodeValue(root) as Json);
}

export function codecFor(shape: Shape, json: string | undefined): Codec {
  const codec = plainCodec(shape);
  return codec && (json === undefined || codec.show(json) !== undefined) ? codec : jsonCodec;
}

const isScalar = (shape: Shape | null) => ['number', 'integer', 'text', 'choice', 'boolean'].includes(shape?.kind ?? '');

function showScalar(value: Json | undefined, forbidden = /\n/): string | undefined {
  if (value === undefined || typeof value === 'object') return undefined;
  const text = String(value);
  return forbidden.test(text) ? undefined : text;
}

// What is not a number is written as text, so that the engine can say what it wants.
function readScalar(typed: string, shape: Shape | null): string {
  const number = typed.trim() === '' ? NaN : Number(typed);
  if ((shape?.kind === 'number' || shape?.kind === 'integer') && Number.isFinite(number)) return String(number);
  return shape?.kind === 'boolean' && /^(true|false)$/.test(typed) ? typed : JSON.stringify(typed);
}

const joined = (parts: (string | undefined)[], separator: string) => (parts.includes(undefined) ? undefined : parts.join(separator));
const split = (typed: string, separator: string) =>
  typed
    .split(separator)
    .map((part) => part.trim())
    .filter((part) => part !== '');

function plainCodec(shape: Shape): Codec | undefined {
  if (isScalar(shape)) return { show: (json) => showScalar(valueOf(json)), read: (typed) => readScalar(typed, shape) };
  if (!isScalar(shape.element)) return undefined;
  return shape.kind === 'list' ? listCodec(shape.element) : shape.kind === 'map' ? mapCodec(shape.element) : undefined;
}

function listCodec(element: Shape | null): Codec {
  return {
    show(json) {
      const value = valueOf(json);
      const items = (Array.isArray(value) ? value : [value]).map((item) => showScalar(item, /^$|^\s|\s$|[,\n]/));
      return joined(items, ', ');
    },
    read(typed) {
      const items = split(typed, ',').map((item) => readScalar(item, element));
      return `[${items.join(', ')}]`;
    },
    hint: element?.choices ? `Any of ${element.choices.join(', ')}, with commas between.` : 'With commas between.',
  };
}

function mapCodec(element: Shape | null): Codec {
  const unfit = /^\s|\s$|[=\n]/;
  return {
    show(json) {
      const root = hasComments(json) ? undefined : parse(json);
      if (root?.type !== 'object') return undefined;
      // From the tree, because an object would put keys that are numbers in another order.
      const lines = (root.children ?? []).map(({ children = [] }) => children.map((part) => showScalar(part.value as Json, unfit)));
      return joined(
        lines.map((parts) => joined(parts, ' = ')),
        '\n',
      );
    },
    read(typed) {
      const members = split(typed, '\n').map((line) => {
        const [, key, value] = /^(.*?)\s*=\s*(.*)$/.exec(line) ?? [];
        return key === undefined || value === undefined ? undefined : `${JSON.stringify(key)}: ${readScalar(value, element)}`;
      });
      return members.includes(undefined) ? undefined : `{ ${members.join(', ')} }`;
    },
    hint: 'One "key = value" on each line.',
    isLong: true,
  };
}
