import { Search } from 'lucide-react';
import { useState } from 'react';
import { useGraph } from '../state/graph';
import type { NodeType } from '../wire';
import { addNode } from './actions';
import { search } from './search';

export const DRAGGED_TYPE = 'application/x-signalflow-node';

const GROUPS = ['signal', 'epochs', 'features', 'decisions', 'output'];

const groupOf = (type: NodeType) => type.out.at(type.joins ? -1 : 0) ?? 'output';

export function Palette() {
  const types = useGraph((state) => state.types);
  const isReadable = useGraph((state) => state.isReadable);
  const [query, setQuery] = useState('');
  const [pointed, setPointed] = useState<NodeType | null>(null);
  const sections =
    query.trim() === ''
      ? GROUPS.map((name) => ({ name, found: types.filter((type) => groupOf(type) === name) }))
      : [{ name: 'best first', found: search(types, query) }];
  const shown = sections.filter(({ found }) => found.length > 0);
  return (
    <nav className="palette" aria-label="Node types">
      <label className="search">
        <Search />
        <input type="search" placeholder="Find a node" value={query} onChange={(event) => setQuery(event.target.value)} />
      </label>
      <div className="scroll" onPointerLeave={() => setPointed(null)}>
        {shown.map(({ name, found }) => (
          <section key={name} data-kind={name}>
            <h2>{name}</h2>
            {found.map((type) => (
              <button
                key={type.type}
                data-kind={groupOf(type)}
                aria-label={`Add ${type.type}`}
                aria-description={type.summary}
                disabled={!isReadable}
                draggable
                onPointerEnter={() => setPointed(type)}
                onFocus={() => setPointed(type)}
                onBlur={() => setPointed(null)}
                onDragStart={(event) => {
                  event.dataTransfer.setData(DRAGGED_TYPE, type.type);
                  setPointed(null);
                }}
                onClick={(event) => {
                  addNode(type, event.shiftKey);
                  setPointed(null);
                }}
              >
                <b>{type.type}</b>
                {type.learns && <small>learns</small>}
                <span>{type.summary}</span>
              </button>
            ))}
          </section>
        ))}
        {shown.length === 0 && <p className="help">No node matches.</p>}
      </div>
      {pointed && <Explanation type={pointed} />}
    </nav>
  );
}

function Explanation({ type }: { type: NodeType }) {
  const facts = {
    Takes: type.in.join(' or '),
    Gives: type.out.join(' or '),
    Settings: type.settings.map((setting) => setting.name).join(', '),
    'Found by': type.words.join(', '),
  };
  return (
    <aside className="explanation" role="tooltip">
      <b>{type.type}</b>
      <p>{type.description}</p>
      <dl>
        {Object.entries(facts).map(
          ([name, value]) =>
            value !== '' && (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
    </aside>
  );
}
