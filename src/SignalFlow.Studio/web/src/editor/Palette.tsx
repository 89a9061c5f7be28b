import { Search } from 'lucide-react';
import { useState } from 'react';
import { useGraph } from '../state/graph';
import type { NodeType } from '../wire';
import { addNode } from './actions';

export const DRAGGED_TYPE = 'application/x-signalflow-node';

const GROUPS = ['signal', 'epochs', 'features', 'decisions', 'output'];

export function Palette() {
  const types = useGraph((state) => state.types);
  const isReadable = useGraph((state) => state.isReadable);
  const [search, setSearch] = useState('');
  const found = types.filter((type) => `${type.type} ${type.description}`.toLowerCase().includes(search.trim().toLowerCase()));
  const groupOf = (type: NodeType) => type.out.at(type.joins ? -1 : 0) ?? 'output';
  return (
    <nav className="palette" aria-label="Node types">
      <label className="search">
        <Search />
        <input type="search" placeholder="Find a node" value={search} onChange={(event) => setSearch(event.target.value)} />
      </label>
      <div className="scroll">
        {GROUPS.filter((group) => found.some((type) => groupOf(type) === group)).map((group) => (
          <section key={group} data-kind={group}>
            <h2>{group}</h2>
            {found
              .filter((type) => groupOf(type) === group)
              .map((type) => (
                <button
                  key={type.type}
                  title={type.summary}
                  aria-label={`Add ${type.type}`}
                  disabled={!isReadable}
                  draggable
                  onDragStart={(event) => event.dataTransfer.setData(DRAGGED_TYPE, type.type)}
                  onClick={() => addNode(type)}
                >
                  {type.type}
                  {type.learns && <small>learns</small>}
                </button>
              ))}
          </section>
        ))}
        {found.length === 0 && search !== '' && <p className="help">No node matches.</p>}
      </div>
    </nav>
  );
}
