// What the canvas, the palette and the forms do to a graph, each as one edit of its text.
import { edit, select, typeOf, useGraph } from '../state/graph';
import type { Kind, NodeReport, NodeType } from '../wire';
import { keysAt, removeAt, renameAt, replaceAt, same, setAt, valueAt, write } from './text';

const nodeOf = (id: string) => useGraph.getState().nodes.find((node) => node.id === id);

export function isTaken(id: string): boolean {
  const { text, inheritedIds } = useGraph.getState();
  return [...keysAt(text, ['nodes']), ...inheritedIds].some((other) => same(other, id));
}

/**
 * Adds a node after the selected one if that suits, or else after the last that does. It goes into the wire: what read that node
 * reads the new one, where that fits.
 */
export function addNode(type: NodeType, asBranch = false): string {
  const { nodes, types } = useGraph.getState();
  let id = type.type;
  for (let number = 2; isTaken(id); number++) id = `${type.type}${number}`;
  const input = inputFor(type);
  edit((text) => {
    const added = setAt(text, ['nodes', id], write(input ? { type: type.type, in: input.id } : { type: type.type }));
    const taken = input?.kind;
    const given = type.out.find((kind) => kind === taken) ?? type.out[0];
    if (asBranch || !taken || !given) return added;
    // Another kind of stream goes only to a reader that could not take the old one. It would break what follows any other.
    const fits = (kinds: Kind[] = []) => given === taken || (kinds.includes(given) && !kinds.includes(taken));
    const readers = nodes.filter((node) => node.inputs.includes(input.id) && fits(typeOf(types, node)?.in));
    return readers.reduce((result, reader) => rewire(result, reader, input.id, id), added);
  });
  select(id);
  return id;
}

function inputFor(type: NodeType): NodeReport | undefined {
  const { nodes, selected } = useGraph.getState();
  const suitable = nodes.filter((node) => node.kind !== null && type.in.includes(node.kind));
  // A filter belongs on the signal sooner than on its epochs, and an output at the very end.
  const earliest = suitable.filter((node) => type.out.length > 0 && node.kind === type.in[0]);
  const among = earliest.length > 0 ? earliest : suitable;
  const isLast = (node: NodeReport) => !among.some((other) => other.inputs.includes(node.id));
  return suitable.find((node) => node.id === selected) ?? among.findLast(isLast);
}

/** @param value Undefined leaves the setting to its default, or to the extended graph. */
export function setSetting(id: string, name: string, value: string | undefined): void {
  const path = ['nodes', id, name];
  edit((text) => (value === undefined ? removeAt(text, path) : setAt(text, path, value)), `${id}.${name}`);
}

export function setInputs(node: NodeReport, inputs: string[]): void {
  edit((text) => withInputs(text, node, inputs));
}

export function connect(from: string, to: string): void {
  const node = nodeOf(to);
  if (node) setInputs(node, typeOf(useGraph.getState().types, node)?.joins ? [...node.inputs, from] : [from]);
}

/** Removes nodes and wires. What read a removed node reads that node's input instead. */
export function remove(ids: string[], wires: { source: string; target: string }[] = []): void {
  const { nodes, inheritedIds } = useGraph.getState();
  const bridge = (id: string, left: string[]): string[] => {
    if (!ids.includes(id)) return [id];
    const inputs = left.includes(id) ? (nodeOf(id)?.inputs ?? []) : [];
    const further = left.filter((other) => other !== id);
    return inputs.length === 1 ? inputs.flatMap((input) => bridge(input, further)) : [];
  };
  const isCut = (source: string, target: string) =>
    !ids.includes(source) && wires.some((wire) => wire.source === source && wire.target === target);
  edit((text) =>
    nodes.reduce((result, node) => {
      const path = ['nodes', node.id];
      if (ids.includes(node.id)) return inheritedIds.includes(node.id) ? setAt(result, path, 'null') : removeAt(result, path);
      const inputs = node.inputs.filter((input) => !isCut(input, node.id)).flatMap((input) => bridge(input, ids));
      return withInputs(result, node, inputs);
    }, text),
  );
  if (ids.length > 0) select(null);
}

export function rename(id: string, name: string): void {
  const readers = useGraph.getState().nodes.filter((node) => node.inputs.includes(id));
  edit((text) => {
    const rewired = readers.reduce((result, reader) => rewire(result, reader, id, name), text);
    return renameAt(rewired, ['nodes', id], name);
  });
  useGraph.setState(({ pins }) => ({ pins: pins.map((pin) => (pin.node === id ? { ...pin, node: name } : pin)) }));
  select(name);
}

function rewire(text: string, reader: NodeReport, from: string, to: string): string {
  const path = ['nodes', reader.id, 'in'];
  const inputs = reader.inputs.map((input) => (input === from ? to : input));
  return valueAt(text, path) === undefined ? withInputs(text, reader, inputs) : replaceAt(text, path, from, to);
}

function withInputs(text: string, node: NodeReport, wanted: string[]): string {
  const [path, inputs] = [['nodes', node.id, 'in'], [...new Set(wanted)]];
  if (write(wanted) === write(node.inputs)) return text;
  if (inputs.length === 0) return node.inherited?.in === undefined ? removeAt(text, path) : setAt(text, path, 'null');
  return setAt(text, path, write(inputs.length === 1 ? (inputs[0] ?? '') : inputs));
}
