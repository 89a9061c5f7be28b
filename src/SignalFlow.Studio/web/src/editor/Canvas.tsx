import { Background, Panel, ReactFlow, useReactFlow, type Edge, type NodeChange, type XYPosition } from '@xyflow/react';
import { Minus, Plus, WandSparkles } from 'lucide-react';
import { useCallback, useEffect, useMemo, useState, type DragEvent } from 'react';
import { useSize } from '../shell/hooks';
import { select, useGraph } from '../state/graph';
import { addNode, connect, remove } from './actions';
import { arrange, CARD, type Wiring } from './layout';
import { NodeCard, type Card } from './NodeCard';
import { DRAGGED_TYPE } from './Palette';

const NODE_TYPES = { card: NodeCard };
const DELETE_KEYS = ['Delete', 'Backspace'];
const MARGIN = 22;

export function Canvas() {
  const reports = useGraph((state) => state.nodes);
  const selected = useGraph((state) => state.selected);
  const isReadable = useGraph((state) => state.isReadable);
  const flow = useReactFlow();
  const [frame, { width, height }] = useSize<HTMLDivElement>();
  const [moved, setMoved] = useState(new Map<string, XYPosition>());
  const [wire, setWire] = useState<string | null>(null);

  // As text, so that typing a setting does not lay the graph out again.
  const wiring = JSON.stringify(reports.map((node) => [node.id, node.inputs]));
  const places = useMemo(() => arrange(JSON.parse(wiring) as Wiring), [wiring]);
  const nodes = useMemo(
    () =>
      reports.map((node): Card => {
        const position = moved.get(node.id) ?? places.get(node.id) ?? { x: 0, y: 0 };
        return { id: node.id, type: 'card', data: { node }, position, selected: node.id === selected, ...CARD, measured: CARD };
      }),
    [reports, moved, places, selected],
  );
  const edges = useMemo(
    () =>
      reports.flatMap((node) =>
        reports
          .filter((source) => node.inputs.includes(source.id))
          .map((source): Edge => {
            const id = JSON.stringify([source.id, node.id]);
            return { id, source: source.id, target: node.id, selected: id === wire, className: `wire-${source.kind ?? 'unknown'}` };
          }),
      ),
    [reports, wire],
  );

  const fit = useCallback(() => {
    if (places.size === 0 || width === 0) return;
    const [xs, ys] = [[...places.values()].map((place) => place.x), [...places.values()].map((place) => place.y)];
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs) + CARD.width, Math.min(...ys), Math.max(...ys) + CARD.height];
    const zoom = Math.max(0.2, Math.min(1.1, (width - 2 * MARGIN) / (right - left), (height - 2 * MARGIN) / (bottom - top)));
    void flow.setViewport({ x: (width - (left + right) * zoom) / 2, y: (height - (top + bottom) * zoom) / 2, zoom });
  }, [flow, places, width, height]);
  const isArranged = moved.size === 0;
  useEffect(() => {
    if (isArranged) fit();
  }, [fit, isArranged]);

  const move = (id: string, position: XYPosition) => setMoved((before) => new Map(before).set(id, position));

  function onNodesChange(changes: Iterable<NodeChange<Card>>) {
    for (const change of changes) {
      if (change.type === 'position' && change.position) move(change.id, change.position);
      if (change.type === 'select' && change.selected) select(change.id);
    }
  }

  function onDrop(event: DragEvent) {
    const type = useGraph.getState().types.find((each) => each.type === event.dataTransfer.getData(DRAGGED_TYPE));
    if (!type) return;
    event.preventDefault();
    const { x, y } = flow.screenToFlowPosition({ x: event.clientX, y: event.clientY });
    move(addNode(type, event.shiftKey), { x: x - CARD.width / 2, y: y - CARD.height / 2 });
  }

  function tidy() {
    setMoved(new Map());
    fit();
  }

  return (
    <div
      className="canvas"
      ref={frame}
      data-stale={!isReadable || undefined}
      onDragOver={(event) => event.preventDefault()}
      onDrop={onDrop}
    >
      <ReactFlow
        nodes={nodes}
        edges={edges}
        nodeTypes={NODE_TYPES}
        onNodesChange={onNodesChange}
        onEdgeClick={(_, edge) => {
          select(null);
          setWire(edge.id);
        }}
        onNodeClick={() => setWire(null)}
        onPaneClick={() => {
          select(null);
          setWire(null);
        }}
        onConnect={({ source, target }) => connect(source, target)}
        isValidConnection={({ source, target }) => source !== target}
        onDelete={(gone) =>
          remove(
            gone.nodes.map((node) => node.id),
            gone.edges,
          )
        }
        deleteKeyCode={DELETE_KEYS}
        selectionKeyCode={null}
        multiSelectionKeyCode={null}
        minZoom={0.2}
        maxZoom={1.6}
      >
        <Background gap={18} size={1.2} />
        <Panel position="top-right" className="canvas-tools">
          <button className="icon" aria-label="Zoom out" onClick={() => void flow.zoomOut()}>
            <Minus />
          </button>
          <button className="icon" aria-label="Zoom in" onClick={() => void flow.zoomIn()}>
            <Plus />
          </button>
          <button className="quiet" title="Lay the graph out and fit it in" onClick={tidy}>
            <WandSparkles /> Tidy
          </button>
        </Panel>
        {!isReadable && (
          <Panel position="top-left" className="callout error">
            The JSON cannot be read. Mend it, or undo.
          </Panel>
        )}
      </ReactFlow>
    </div>
  );
}
