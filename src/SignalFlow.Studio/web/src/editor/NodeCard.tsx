import { Handle, Position, type Node, type NodeProps } from '@xyflow/react';
import { duration, perSecond } from '../format';
import { inputOf, pickedFor, sourcesIn, sourcesOf, typeOf, useGraph } from '../state/graph';
import { useRun } from '../state/run';
import type { Json, NodeReport, NodeType } from '../wire';
import { write } from './text';

export type Card = Node<{ node: NodeReport }, 'card'>;

export function NodeCard({ data: { node } }: NodeProps<Card>) {
  const type = useGraph((state) => typeOf(state.types, node));
  const reads = useGraph((state) => {
    if (node.type !== 'source') return null;
    if (sourcesIn(state.nodes).length === 1) return pickedFor(state, node.id) ?? state.input;
    return withStream(inputOf(state, node), node.stream);
  });
  const problems = useGraph((state) => state.problems).filter((problem) => problem.node === node.id);
  const messages = problems.map((problem) => (problem.setting ? `${problem.setting}: ${problem.message}` : problem.message));
  const warning = useGraph((state) => state.warnings.find((each) => each.node === node.id));
  const summary = warning?.message ?? reads ?? summarise(node, type);
  return (
    <div
      className="card"
      data-kind={node.kind ?? type?.out[0]}
      data-wrong={problems.length > 0 || undefined}
      data-doubtful={warning !== undefined || undefined}
    >
      {type?.in.length !== 0 && <Handle type="target" position={Position.Left} />}
      <header>
        <b>{node.id}</b>
        {problems.length > 0 ? <span className="badge">{problems.length}</span> : node.id !== node.type && <span>{node.type}</span>}
      </header>
      <p title={messages.join('\n') || summary}>{messages[0] ?? summary}</p>
      {problems.length === 0 && <Load node={node} learns={type?.learns ?? false} />}
      {type?.out.length !== 0 && <Handle type="source" position={Position.Right} />}
    </div>
  );
}

function Load({ node, learns }: { node: NodeReport; learns: boolean }) {
  const load = useRun((state) => state.status?.progress?.nodes.find((each) => each.id === node.id));
  const nodes = useGraph((state) => state.nodes);
  const isLost = useRun((state) => state.status?.lost.some((source) => sourcesOf(nodes, node.id).includes(source)));
  const isPaused = useRun((state) => state.playback?.isPaused);
  const hasModel = useGraph((state) => state.model !== null);
  if (!load) return <footer>{learns && !hasModel ? 'needs training' : node.kind}</footer>;
  return (
    <footer className="load">
      <span title={`Throughput: ${node.kind === 'signal' ? 'samples' : 'items'} per second`}>
        {perSecond(isLost || isPaused ? 0 : load.perSecond)}
      </span>
      <span title="Latency: the mean time that a block or item spends in this node">{duration(load.latency)}</span>
      <span title="Samples, epochs or items that were dropped here" className={load.dropped > 0 ? 'warn' : undefined}>
        {load.dropped} lost
      </span>
    </footer>
  );
}

function withStream(input: string | null, stream: string | null): string | null {
  return stream !== null && input?.toLowerCase().endsWith('.xdf') ? `${stream} in ${input}` : input;
}

// The settings that differ from their defaults.
function summarise(node: NodeReport, type: NodeType | undefined): string {
  const part = (value: Json) => (typeof value === 'string' ? value : write(value));
  const brief = (value: Json) => (value !== null && typeof value === 'object' ? Object.values(value).map(part).join(', ') : part(value));
  const given = (type?.settings ?? []).flatMap(({ name, unit, default: usual }) => {
    const value = node.settings?.[name];
    if (value === undefined || write(value) === write(usual)) return [];
    const isPlain = name === 'input' || name === 'frequencies';
    return [[isPlain ? '' : name, brief(value), unit].filter(Boolean).join('\u00a0')];
  });
  return given.join(' · ') || (type?.summary ?? '');
}
