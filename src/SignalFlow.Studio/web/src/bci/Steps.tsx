import { Check, LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import { count } from '../format';
import { FileSelect } from '../shell/FileSelect';
import { useWork } from '../shell/useWork';
import { useFiles } from '../state/files';
import { draft, typeOf, useGraph } from '../state/graph';
import { ask } from '../state/server';
import { Warnings } from './Results';
import { useLoop, useSetup } from './state';

export function Step({ number, title, isDone, children }: { number: number; title: string; isDone?: boolean; children: ReactNode }) {
  return (
    <section className="step" aria-label={title} data-done={isDone || undefined}>
      <span className="step-number">{isDone ? <Check /> : number}</span>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

/** A button for work that takes a while and can be given up. */
function Work({ label, disabled, work }: { label: string; disabled: boolean; work: (signal: AbortSignal) => Promise<void> }) {
  const { isBusy, error, toggle } = useWork(work);
  return (
    <>
      <button className="step-action" disabled={disabled} onClick={toggle}>
        {isBusy && <LoaderCircle className="spin" />}
        {isBusy ? 'Cancel' : label}
      </button>
      {error && <p className="callout error">{error}</p>}
    </>
  );
}

export function EvaluateStep() {
  const { recording, evaluation } = useLoop();
  const recordings = useFiles((state) => state.listing.recordings);
  const pause = useSetup((state) => state.cueSeconds);
  const evaluate = async (signal: AbortSignal) =>
    useLoop.setState({ evaluation: await ask('evaluate', { draft: { ...draft(), input: recording, inputs: {} }, pause }, signal) });
  return (
    <Step number={3} title="Evaluate" isDone={evaluation !== null}>
      <Work label="Evaluate" disabled={recording === null} work={evaluate} />
      <FileSelect
        label="Recording"
        files={recordings}
        value={recording}
        onChange={(picked) => useLoop.setState({ recording: picked, evaluation: null })}
      />
    </Step>
  );
}

export const useLearns = () => useGraph((state) => state.nodes.some((node) => typeOf(state.types, node)?.learns));

export function TrainStep() {
  const { recording, trained } = useLoop();
  const models = useFiles((state) => state.listing.models);
  const model = useGraph((state) => state.model);
  const learns = useLearns();
  async function train(signal: AbortSignal) {
    const result = await ask('train', { ...draft(), input: recording, inputs: {} }, signal);
    useLoop.setState({ trained: result });
    useGraph.setState({ model: result.model });
  }
  if (!learns) {
    return (
      <Step number={4} title="Train">
        <p className="help">
          This graph learns nothing, so it works as it is. One with a classifier, such as ssvep-lda, adapts to the subject.
        </p>
      </Step>
    );
  }
  return (
    <Step number={4} title="Train" isDone={model !== null}>
      <Work label="Train" disabled={recording === null} work={train} />
      <FileSelect label="Model" files={models} value={model} onChange={(picked) => useGraph.setState({ model: picked })} />
      {trained?.model === model && (
        <>
          <p className="help">Trained on {count(trained.trials, 'trial')}.</p>
          <Warnings texts={trained.warnings} />
        </>
      )}
    </Step>
  );
}
