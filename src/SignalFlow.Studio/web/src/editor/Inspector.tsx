import { CircleAlert, CircleCheck, LoaderCircle, TriangleAlert } from 'lucide-react';
import { useState } from 'react';
import { count } from '../format';
import { Tabs } from '../shell/Tabs';
import { select, useGraph } from '../state/graph';
import { valueOf } from './codecs';
import { JsonEditor } from './JsonEditor';
import { NodeForm } from './NodeForm';
import { valueAt } from './text';

export function Inspector() {
  const [tab, setTab] = useState<'Settings' | 'JSON'>('Settings');
  const node = useGraph((state) => state.nodes.find((each) => each.id === state.selected));
  return (
    <aside className="inspector" data-tab={tab}>
      <div className="bar">
        <Tabs names={['Settings', 'JSON']} current={tab} onChange={setTab} />
      </div>
      {tab === 'JSON' ? <JsonEditor /> : <div className="scroll">{node ? <NodeForm key={node.id} node={node} /> : <Overview />}</div>}
      <Problems onShow={(isOnNode) => isOnNode || setTab('JSON')} />
    </aside>
  );
}

function Overview() {
  const description = useGraph((state) => valueOf(valueAt(state.text, ['description']) ?? 'null'));
  return (
    <div className="overview">
      {typeof description === 'string' && <p className="lead">{description}</p>}
      <dl>
        <dt>Edit</dt>
        <dd>Click a node to set it up and to see what it gives.</dd>
        <dt>Add</dt>
        <dd>Click a node type on the left. It goes into the wire after the selected node, or with Shift beside it.</dd>
        <dt>Wire</dt>
        <dd>Drag from the dot on one node to the dot on the next.</dd>
        <dt>Compare</dt>
        <dd>Pin a view, and it stays while you click other nodes.</dd>
        <dt>Remove</dt>
        <dd>Select a node or a wire, and press Delete.</dd>
      </dl>
      <ul className="legend" aria-label="Kinds of stream">
        {['signal', 'epochs', 'features', 'decisions'].map((kind) => (
          <li key={kind} data-kind={kind}>
            {kind}
          </li>
        ))}
      </ul>
    </div>
  );
}

function verdictOf(problems: number, warnings: number, isPending: boolean) {
  if (problems > 0) return { style: 'error', icon: <CircleAlert />, text: count(problems, 'problem') };
  if (warnings > 0) return { style: 'warn', icon: <TriangleAlert />, text: count(warnings, 'warning') };
  if (isPending) return { icon: <LoaderCircle className="spin" />, text: 'Looking at the input…' };
  return { style: 'good', icon: <CircleCheck />, text: 'No problems' };
}

function Problems({ onShow }: { onShow: (isOnNode: boolean) => void }) {
  const problems = useGraph((state) => state.problems);
  const warnings = useGraph((state) => state.warnings);
  const isPending = useGraph((state) => state.isPending);
  const { style, icon, text } = verdictOf(problems.length, warnings.length, isPending);
  return (
    <section className="problems" aria-label="Problems">
      <h2 role="status" className={style}>
        {icon}
        {text}
      </h2>
      {[...problems, ...warnings].slice(0, 100).map((problem, index) => (
        <button
          key={index}
          onClick={() => {
            select(problem.node);
            onShow(problem.node !== null);
          }}
        >
          <b>
            {[[problem.node, problem.setting].filter(Boolean).join('.'), problem.file ?? (problem.line && `line ${problem.line}`)]
              .filter(Boolean)
              .join(' · ')}
          </b>{' '}
          {problem.message}
        </button>
      ))}
    </section>
  );
}
