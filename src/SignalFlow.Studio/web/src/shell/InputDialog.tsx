import { LoaderCircle } from 'lucide-react';
import { useEffect, useState } from 'react';
import { count, figure, messageOf } from '../format';
import { refreshListing, useFiles } from '../state/files';
import { inputOf, pickedFor, pickInput, sourcesIn, useGraph } from '../state/graph';
import { useRun } from '../state/run';
import { ask, pause } from '../state/server';
import type { FoundStream } from '../wire';
import { Choice, Dialog } from './Dialog';
import { FileSelect } from './FileSelect';

const SPEEDS = { 'real time': 1, '4 times real time': 4, 'as fast as possible': 0 };
const STEPS = [0.1, 0.25, 0.5, 1];

export function InputDialog({ onClose }: { onClose: () => void }) {
  const graph = useGraph();
  const sources = sourcesIn(graph.nodes);
  const hasSeveral = sources.length > 1;
  // The source that is being picked for; null for all.
  const [target, setTarget] = useState<string | null>(null);
  const ownPicks = sources.flatMap((source) => pickedFor(graph, source.id) ?? []);
  const shared = hasSeveral ? graph.input : (ownPicks[0] ?? graph.input);
  const input = target === null ? shared : pickedFor(graph, target);
  const isForAll = hasSeveral && target === null;
  const isOverridden = isForAll && ownPicks.length > 0;
  const listing = useFiles((state) => state.listing);
  const { streams, error } = useStreams();
  const signals = streams?.filter((stream) => stream.isSignal);
  useEffect(() => void refreshListing(), []);
  const pick = (picked: string | null) => pickInput(target, picked);
  const choice = (value: string | null, name: string, note?: string) => (
    <Choice key={value} name={name} note={note} isCurrent={input === value && !isOverridden} onPick={() => pick(value)} />
  );
  return (
    <Dialog title="Input" onClose={onClose} closeLabel="Done" isWide>
      {hasSeveral && (
        <div className="sources" role="group" aria-label="Sources">
          <Choice name="All sources" note="One recording, or the simulator" isCurrent={target === null} onPick={() => setTarget(null)} />
          {sources.map((source) => (
            <Choice
              key={source.id}
              name={source.id}
              note={inputOf(graph, source) ?? 'No input yet'}
              isCurrent={target === source.id}
              onPick={() => setTarget(source.id)}
            />
          ))}
        </div>
      )}
      <div className="columns">
        <section>
          {target !== null && graph.input !== null
            ? choice(null, 'As for all sources', graph.input)
            : choice(null, 'As the graph says', `The input of ${isForAll ? 'each' : 'its'} source node.`)}
          {choice('sim:ssvep', 'Simulator', 'Simulated EEG of someone looking at flickering targets.')}
          <h2>
            LSL streams <LoaderCircle className="spin" />
          </h2>
          {isForAll && <p className="help">A stream goes to one source. Choose the source above.</p>}
          {!isForAll &&
            signals?.map((each) =>
              choice(each.input, each.name, `${each.type} · ${count(each.channels, 'channel')} at ${figure(each.rate)} Hz · ${each.host}`),
            )}
          {error && <p className="error">{error}</p>}
          {!isForAll && signals?.length === 0 && (
            <p className="help">None so far. Start your headset’s LSL app, or signalflow replay FILE.</p>
          )}
          <h2>Recordings</h2>
          {hasSeveral && <p className="help">In an XDF file, each source reads the stream that its settings name.</p>}
          {listing.recordings.map((path) => choice(path, path))}
          {listing.recordings.length === 0 && <p className="help">There are none in this folder.</p>}
        </section>
        <section className="options">
          <label className="row">
            <span>Input</span>
            <input
              placeholder="A path, lsl:… or sim:…"
              spellCheck={false}
              value={input ?? ''}
              onChange={(event) => pick(event.target.value || null)}
            />
          </label>
          <RunOptions markerStreams={streams?.filter((stream) => !stream.isSignal).map((stream) => stream.input) ?? []} />
        </section>
      </div>
    </Dialog>
  );
}

function RunOptions({ markerStreams }: { markerStreams: string[] }) {
  const options = useRun((state) => state.options);
  const model = useGraph((state) => state.model);
  const models = useFiles((state) => state.listing.models);
  const set = (change: Partial<typeof options>) => useRun.setState({ options: { ...options, ...change } });
  return (
    <>
      <FileSelect
        label="Markers"
        empty="the stream’s own, if any"
        files={markerStreams}
        value={options.markers}
        onChange={(markers) => set({ markers })}
      />
      <FileSelect label="Model" files={models} value={model} onChange={(picked) => useGraph.setState({ model: picked })} />
      <label className="row">
        <span>Decide</span>
        <select value={options.continuous ?? ''} onChange={(event) => set({ continuous: Number(event.target.value) || null })}>
          <option value="">as the graph says</option>
          {STEPS.map((step) => (
            <option key={step} value={step}>
              every {step} s, without cues
            </option>
          ))}
        </select>
      </label>
      <label className="row">
        <span>Play at</span>
        <select value={options.speed} onChange={(event) => set({ speed: Number(event.target.value) })}>
          {Object.entries(SPEEDS).map(([name, speed]) => (
            <option key={name} value={speed}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <p className="help">These apply from the next run, and are not written to the graph.</p>
    </>
  );
}

// The network is searched only while the dialog is open.
function useStreams() {
  const [found, setFound] = useState<{ streams?: FoundStream[]; error?: string }>({});
  useEffect(() => {
    const closed = new AbortController();
    void (async () => {
      while (!closed.signal.aborted) {
        setFound(
          await ask('streams', null).then(
            (streams) => ({ streams }),
            (error: unknown) => ({ error: messageOf(error) }),
          ),
        );
        await pause(500);
      }
    })();
    return () => closed.abort();
  }, []);
  return found;
}
