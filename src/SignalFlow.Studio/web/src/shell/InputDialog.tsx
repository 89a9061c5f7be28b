import { LoaderCircle } from 'lucide-react';
import { useEffect, useState } from 'react';
import { count, figure, messageOf } from '../format';
import { refreshListing, useFiles } from '../state/files';
import { useGraph } from '../state/graph';
import { useRun } from '../state/run';
import { ask, pause } from '../state/server';
import type { FoundStream } from '../wire';
import { Choice, Dialog } from './Dialog';
import { FileSelect } from './FileSelect';

const SPEEDS = { 'real time': 1, '4 times real time': 4, 'as fast as possible': 0 };
const STEPS = [0.1, 0.25, 0.5, 1];

export function InputDialog({ onClose }: { onClose: () => void }) {
  const input = useGraph((state) => state.input);
  const listing = useFiles((state) => state.listing);
  const { streams, error } = useStreams();
  const signals = streams?.filter((stream) => stream.isSignal);
  useEffect(() => void refreshListing(), []);
  const pick = (picked: string | null) => useGraph.setState({ input: picked });
  const choice = (value: string | null, name: string, note?: string) => (
    <Choice key={value} name={name} note={note} isCurrent={input === value} onPick={() => pick(value)} />
  );
  return (
    <Dialog title="Input" onClose={onClose} closeLabel="Done" isWide>
      <div className="columns">
        <section>
          {choice(null, 'As the graph says', 'The input of its source node.')}
          {choice('sim:ssvep', 'Simulator', 'Simulated EEG of someone looking at flickering targets.')}
          <h2>
            LSL streams <LoaderCircle className="spin" />
          </h2>
          {signals?.map((each) =>
            choice(each.input, each.name, `${each.type} · ${count(each.channels, 'channel')} at ${figure(each.rate)} Hz · ${each.host}`),
          )}
          {error && <p className="error">{error}</p>}
          {signals?.length === 0 && <p className="help">None so far. Start your headset’s LSL app, or signalflow replay FILE.</p>}
          <h2>Recordings</h2>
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
