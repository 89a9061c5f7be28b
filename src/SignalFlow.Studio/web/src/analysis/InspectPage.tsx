import { Download, LoaderCircle } from 'lucide-react';
import { confirmClosing } from '../state/files';
import { load, pickInput, useGraph } from '../state/graph';
import { useRun } from '../state/run';
import { ask } from '../state/server';
import type { DecoderView } from '../wire';
import { Bench } from './Bench';
import { inputsFor, useAnalysis, useDraftOnRecordings } from './state';

/** @param onOpen Is called when the draft has been opened. */
export function InspectPage({ onOpen }: { onOpen: () => void }) {
  const { inspection, frequencies, recordings } = useAnalysis();
  const draft = useDraftOnRecordings();
  const markers = useRun((state) => state.options.markers);
  const inputs = inputsFor(recordings);
  const request = JSON.stringify([inputs, frequencies]);

  async function inspect(signal: AbortSignal) {
    const view = await ask('inspect', { draft, markers }, signal);
    const found = { ...view, request, inputs, decoder: null, isDrafting: !view.isLive };
    useAnalysis.setState({ inspection: found });
    if (view.isLive) return;
    let decoder: DecoderView | null = null;
    try {
      decoder = await ask('draft', { report: view.report, frequencies }, signal);
    } finally {
      useAnalysis.setState({ inspection: { ...found, decoder, isDrafting: false } });
    }
  }

  function open(text: string) {
    // A draft names no input, and the graph that did is about to be closed.
    pickInput(null, inspection?.inputs[0] ?? null);
    load({ path: null, version: null, text });
    useAnalysis.setState({ drafted: { opened: useGraph.getState().opened, inputs: inspection?.inputs ?? [] } });
    onOpen();
  }

  const options = (
    <>
      <label className="row">
        <span>Flicker</span>
        <input
          placeholder="such as 10, 12, 15"
          spellCheck={false}
          value={frequencies}
          onChange={(event) => useAnalysis.setState({ frequencies: event.target.value })}
        />
      </label>
      <p className="help">For SSVEP, the frequencies in hertz. Left empty, they come from the markers or the spectra.</p>
    </>
  );
  return (
    <Bench
      action="Inspect"
      work={inspect}
      options={options}
      hint="Shows the channels, the markers and the response to them, and drafts the graph that decodes it."
      isStale={inspection !== null && inspection.request !== request}
    >
      {inspection && (
        <>
          {inspection.isLive && <p className="help">A draft needs a recording. Make one on the BCI page, or with signalflow record.</p>}
          {inspection.isDrafting && (
            <p className="row">
              <LoaderCircle className="spin" /> Drafting a graph…
            </p>
          )}
          {inspection.decoder && <Decoder decoder={inspection.decoder} onOpen={(text) => confirmClosing(() => open(text))} />}
          <iframe key={inspection.report} title="Inspection" sandbox="" src={inspection.report} />
          <a href={inspection.report} download="inspection.html">
            <Download /> Save the report
          </a>
        </>
      )}
    </Bench>
  );
}

function Decoder({ decoder: { findings, graph }, onOpen }: { decoder: DecoderView; onOpen: (text: string) => void }) {
  const [verdict, ...details] = findings;
  return (
    <section className="decoder" aria-label="Draft">
      <div>
        <h2>{verdict}</h2>
        {details.map((detail, index) => (
          <p key={index}>{detail}</p>
        ))}
      </div>
      {graph !== null && (
        <button className="primary" onClick={() => onOpen(graph)}>
          Open the draft
        </button>
      )}
    </section>
  );
}
