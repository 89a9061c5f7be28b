import { Graph, layout } from '@dagrejs/dagre';
import type { XYPosition } from '@xyflow/react';

export const CARD = { width: 148, height: 84 };

/** Each node's id with the ids that it reads. */
export type Wiring = [id: string, inputs: string[]][];

/** Places the nodes from left to right. Places are never written to the graph's file. */
export function arrange(wiring: Wiring): Map<string, XYPosition> {
  // By number, because dagre keeps nodes in plain objects, where an id such as "constructor" is taken.
  const numbers = new Map(wiring.map(([id], index) => [id, String(index)]));
  const boxes = wiring.map(() => ({ ...CARD, x: 0, y: 0 }));
  const graph = new Graph().setGraph({ rankdir: 'LR', ranksep: 30, nodesep: 22 });
  boxes.forEach((box, index) => graph.setNode(String(index), box));
  wiring.forEach(([, inputs], index) => {
    for (const from of inputs.flatMap((input) => numbers.get(input) ?? [])) graph.setEdge(from, String(index), {});
  });
  if (wiring.length > 0) layout(graph);
  // Turned over, because dagre puts the first branch at the bottom.
  return new Map(wiring.map(([id], index) => [id, { x: boxes[index]?.x ?? 0, y: -(boxes[index]?.y ?? 0) }]));
}
