// What the canvas, the palette and the forms do to a graph, each as one edit of its text.
import { edit, select, typeOf, useGraph } from '../state/graph';
import type { NodeReport, NodeType } from '../wire';
import { keysAt, removeAt, renameAt, replaceAt, same, setAt, valueAt, write } from './text';

const nodeOf = (id: string) => useGraph.getState().nodes.find((node) => node.id === id);

export function isTaken(id: string): boolean {
  const { text, inheritedIds } = useGraph.getState();
  return [...keysAt(text, ['nodes']), ...inheritedIds].some((other) => same(other, id));
}

/** Adds a node that reads the selected one if that suits, or else the last that does. */
export function addNode(type: NodeType): string {
  const { nodes, selected } = useGraph.getState();
  let id = type.type;
  for (let number = 2; isTaken(id); number++) id = `${type.type}${number}`;
  const suitable = nodes.filter((node) => node.kind !== null && type.in.includes(node.kind));
  const input = suitable.find((node) => node.id === selected) ?? suitable.at(-1);
  edit((text) => setAt(text, ['nodes', id], write(input ? { type: type.type, in: input.id } : { type: type.type })));
  select(id);
  return id;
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
    const rewired = readers.reduce((result, reader) => {
      const path = ['nodes', reader.id, 'in'];
      const inputs = reader.inputs.map((input) => (input === id ? name : input));
      return valueAt(result, path) === undefined ? withInputs(result, reader, inputs) : replaceAt(result, path, id, name);
    }, text);
    return renameAt(rewired, ['nodes', id], name);
  });
  select(name);
}

function withInputs(text: string, node: NodeReport, wanted: string[]): string {
  const [path, inputs] = [['nodes', node.id, 'in'], [...new Set(wanted)]];
  if (write(wanted) === write(node.inputs)) return text;
  if (inputs.length === 0) return node.inherited?.in === undefined ? removeAt(text, path) : setAt(text, path, 'null');
  return setAt(text, path, write(inputs.length === 1 ? (inputs[0] ?? '') : inputs));
}
