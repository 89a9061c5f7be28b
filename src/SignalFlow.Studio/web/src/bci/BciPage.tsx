import { useCallback, useEffect, useState } from 'react';
import { setAt, write } from '../editor/text';
import { clock, count } from '../format';
import { Tabs } from '../shell/Tabs';
import { refreshListing } from '../state/files';
import { edit, inputsOf, useGraph } from '../state/graph';
import { firstRefusal, measureRefresh } from './frames';
import { OutcomeNote, Scores } from './Results';
import type { Mode, Outcome, Plan } from './Session';
import { WarnedStage } from './Stage';
import { useBoard, useLoop, useSetup } from './state';
import { EvaluateStep, Step, TrainStep, useLearns } from './Steps';
import { TargetGrid } from './TargetGrid';
import { BOARDS, frequenciesOf, markerFor, tunedNodes, type Board } from './targets';
import { NumberInput, TargetTable } from './TargetTable';

const FROM_GRAPH = 'From the graph';
// A single letter is a Windows drive.
const ADDRESS = /^[a-z]{2,}:/i;

export function BciPage() {
  const board = useBoard();
  const { rounds, cueSeconds } = useSetup();
  const { outcome, evaluation, recording } = useLoop();
  const trialSeconds = useGraph((state) => state.trialSeconds);
  const isSimulated = useGraph((state) => inputsOf(state).some((input) => /^sim:/i.test(input)));
  const hasModel = useGraph((state) => state.model !== null);
  const needsModel = useLearns() && !hasModel;
  const [plan, setPlan] = useState<Plan | null>(null);
  const [view, setView] = useState<'Preview' | 'Edit'>('Preview');
  const refresh = useRefresh();
  const refused = firstRefusal(board.targets, refresh);
  const obstacle = useObstacle(board);
  const isBlocked = refused !== undefined || obstacle !== undefined;
  useEffect(() => void refreshListing(), []);

  const begin = (mode: Mode) => () => setPlan({ mode, board, rounds, cueSeconds, trialSeconds, isSimulated });
  const onEnd = useCallback((ended: Outcome | null) => {
    setPlan(null);
    if (ended)
      useLoop.setState(ended.recording === null ? { outcome: ended } : { outcome: ended, recording: ended.recording, evaluation: null });
  }, []);
  const noteFor = (mode: Mode) => outcome?.mode === mode && <OutcomeNote outcome={outcome} />;
  const trials = rounds * board.targets.length;

  return (
    <main className="bci">
      <div className="steps scroll">
        <Step number={1} title="Targets" isDone={!isBlocked}>
          <button className="step-action" disabled={refused !== undefined} onClick={begin('try')}>
            Try the flicker
          </button>
          <BoardSelect />
          {refused && <p className="callout error">{refused}</p>}
          {!refused && obstacle && (
            <p className="callout warn">
              {obstacle.text} {obstacle.mend && <button onClick={obstacle.mend}>Write them to the graph</button>}
            </p>
          )}
          {noteFor('try')}
        </Step>
        <Step number={2} title="Calibrate" isDone={recording !== null}>
          <button className="step-action" disabled={isBlocked || trialSeconds === null} onClick={begin('calibrate')}>
            Calibrate
          </button>
          <div className="row">
            <span>Rounds</span>
            <NumberInput
              label="Rounds"
              value={rounds}
              onChange={(value) => useSetup.setState({ rounds: Math.min(100, Math.max(1, Math.round(value))) })}
            />
            <span>Pause (s)</span>
            <NumberInput
              label="Pause"
              value={cueSeconds}
              onChange={(value) => useSetup.setState({ cueSeconds: Math.min(30, Math.max(0.2, value)) })}
            />
          </div>
          <p className="help">
            {trialSeconds === null
              ? 'The graph has no epoch node, so it takes no cues.'
              : `${count(trials, 'trial')} of ${Number(trialSeconds.toFixed(2))} s, about ${clock(trials * (trialSeconds + cueSeconds))} in all, saved as XDF.`}
          </p>
          {noteFor('calibrate')}
        </Step>
        <EvaluateStep />
        <TrainStep />
        <Step number={5} title="Use">
          <button className="step-action primary" disabled={isBlocked || needsModel} onClick={begin('use')}>
            Start
          </button>
          <p className="help">
            {needsModel ? 'Train a model first, or pick one.' : 'Each decision lights up its target.'}
            {isSimulated && ' The subject is simulated.'}
          </p>
          {noteFor('use')}
        </Step>
      </div>
      <div className="bci-main">
        <section className="preview" aria-label="Target preview">
          <div className="bar">
            <h2>{count(board.targets.length, 'target')}</h2>
            <Tabs names={['Preview', 'Edit']} current={view} onChange={setView} />
            <span className="spacer" />
            <span className="help">{refresh === null ? 'Measuring the screen…' : `This screen refreshes at ${refresh.toFixed(1)} Hz`}</span>
          </div>
          {view === 'Edit' ? <TargetTable board={board} refresh={refresh} /> : <TargetGrid board={board} showsFrequencies />}
        </section>
        {evaluation && <Scores evaluation={evaluation} />}
      </div>
      {plan && <WarnedStage plan={plan} onEnd={onEnd} />}
    </main>
  );
}

function BoardSelect() {
  const chosen = useSetup((state) => state.board);
  const boards = new Map<string, Board | null>([[FROM_GRAPH, null], ...Object.entries(BOARDS)]);
  const name = [...boards].find(([, board]) => JSON.stringify(board) === JSON.stringify(chosen))?.[0];
  return (
    <label className="row">
      <span>Layout</span>
      <select value={name ?? ''} onChange={(event) => useSetup.setState({ board: boards.get(event.target.value) ?? null })}>
        {name === undefined && <option value="">Your own</option>}
        {[...boards].map(([each, board]) => (
          <option key={each} value={each}>
            {board && board.targets.length > 4 ? `${each}, ${board.targets.length} keys` : each}
          </option>
        ))}
      </select>
    </label>
  );
}

/** What stands between these targets and a working loop. */
function useObstacle({ targets }: Board): { text: string; mend?: () => void } | undefined {
  const { nodes, problems } = useGraph();
  const isLive = useGraph((state) => inputsOf(state).length > 0 && inputsOf(state).every((input) => ADDRESS.test(input)));
  const frequencies = targets.map((target) => target.frequency);
  const mistuned = tunedNodes(nodes).filter((node) => write(frequenciesOf(node)?.toSorted() ?? []) !== write(frequencies.toSorted()));
  const unlabelled = targets.find((target) => markerFor(target, nodes) === undefined);
  if (mistuned.length > 0) {
    const mend = () =>
      edit((text) => mistuned.reduce((result, { id }) => setAt(result, ['nodes', id, 'frequencies'], write(frequencies)), text));
    return { text: 'The graph looks for other frequencies than these targets have.', mend };
  }
  if (problems.length > 0) return { text: `Mend the graph first. ${problems[0]?.message ?? ''}` };
  if (unlabelled) return { text: `The epoch node's "labels" have no class for ${unlabelled.frequency} Hz. Add one, or remove "labels".` };
  return isLive ? undefined : { text: 'Pick a live stream or the simulator as the input, at the top.' };
}

// Measured again and again, because the window may move to another screen, and a busy moment reads low.
function useRefresh(): number | null {
  const [refresh, setRefresh] = useState<number | null>(null);
  useEffect(() => {
    const gone = new AbortController();
    const measure = () => {
      if (!document.querySelector('.stage')) measureRefresh(gone.signal).then(setRefresh, () => undefined);
    };
    const timer = setInterval(() => document.hidden || measure(), 3000);
    measure();
    return () => {
      clearInterval(timer);
      gone.abort();
    };
  }, []);
  return refresh;
}
