import { useEffect, useState } from 'react';
import { count } from '../format';
import { refreshListing, useFiles } from '../state/files';
import { inputsOf, useGraph } from '../state/graph';
import { useAnalysis } from './state';

const tick = (recordings: string[]) => useAnalysis.setState({ recordings });

/** Ticks any number of the folder's recordings. */
export function Recordings() {
  const listing = useFiles((state) => state.listing);
  const ticked = useAnalysis((state) => state.recordings);
  const input = useGraph((state) => inputsOf(state).join(' + '));
  const [filter, setFilter] = useState('');
  useEffect(() => void refreshListing(), []);
  // A ticked file that has gone stays listed, so that it can be unticked.
  const all = [...new Set([...listing.recordings, ...ticked])];
  const shown = all.filter((path) => path.toLowerCase().includes(filter.trim().toLowerCase()));
  const add = (paths: string[]) => tick(all.filter((path) => ticked.includes(path) || paths.includes(path)));
  return (
    <section className="recordings" aria-label="Recordings">
      <h2>Recordings</h2>
      <div className="row">
        <input type="search" placeholder="Filter" value={filter} onChange={(event) => setFilter(event.target.value)} />
        <button onClick={() => add(shown)}>All</button>
        <button onClick={() => tick([])}>None</button>
      </div>
      <div className="scroll">
        {shown.map((path) => (
          <label key={path}>
            <input
              type="checkbox"
              checked={ticked.includes(path)}
              onChange={(event) => (event.target.checked ? add([path]) : tick(ticked.filter((other) => other !== path)))}
            />
            {path}
          </label>
        ))}
        {all.length === 0 && <p className="help">There are none in this folder.</p>}
        {!listing.isComplete && <p className="help">The folder holds too much to list it all.</p>}
      </div>
      <p className="help">
        {ticked.length > 0
          ? `${count(ticked.length, 'recording')} ticked.`
          : `With none ticked, the input is used: ${input || 'none yet'}.`}
      </p>
    </section>
  );
}
