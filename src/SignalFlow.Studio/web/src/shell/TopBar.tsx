import { ChevronDown, FolderOpen, Play, Radio, Redo2, RotateCw, Square, Undo2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { clock, duration } from '../format';
import { pose, save } from '../state/files';
import { draft, inputsOf, isEdited, redo, undo, useGraph } from '../state/graph';
import { isActive, rerun, startRun, stopRun, useRun, type RunStatus } from '../state/run';
import { useServer } from '../state/server';
import type { Playback } from '../wire';
import { OpenDialog } from './FileDialogs';
import { InputDialog } from './InputDialog';

const STATES = {
  opening: 'Opening…',
  running: 'Running',
  paused: 'Paused',
  seeking: 'Seeking…',
  lost: 'Stream lost',
  ended: 'Ended',
  failed: 'Failed',
};

export function TopBar({ children }: { children: ReactNode }) {
  const [dialog, setDialog] = useState<'open' | 'input' | null>(null);
  const path = useGraph((state) => state.document.path);
  const edited = useGraph(isEdited);
  const canUndo = useGraph((state) => state.past.length > 0);
  const canRedo = useGraph((state) => state.future.length > 0);
  const input = useGraph((state) => inputsOf(state).join(' + '));
  const running = useRun((state) => isActive(state.status));
  const started = useRun((state) => (state.status?.purpose === 'watch' ? state.started : null));
  const isBehind = useGraph(() => started !== null && started !== JSON.stringify(draft()));
  const isStopped = useServer((state) => state.isStopped);
  return (
    <header className="top-bar">
      <span className="brand">
        <img src="icon.svg" alt="" /> SignalFlow
      </span>
      {children}
      <span className="rule" />
      <button className="quiet file" title="Open a graph" onClick={() => setDialog('open')}>
        <FolderOpen />
        <span>{path ?? 'Untitled'}</span>
        {edited && <i className="edited" role="img" aria-label="Not saved" />}
        <ChevronDown />
      </button>
      <button className="quiet" title="Ctrl+S" disabled={!edited && path !== null} onClick={() => void save()}>
        Save
      </button>
      <button className="quiet" onClick={() => pose({ about: 'name' })}>
        Save as
      </button>
      <button className="icon" aria-label="Undo" title="Undo (Ctrl+Z)" disabled={!canUndo} onClick={undo}>
        <Undo2 />
      </button>
      <button className="icon" aria-label="Redo" title="Redo (Ctrl+Shift+Z)" disabled={!canRedo} onClick={redo}>
        <Redo2 />
      </button>
      <span className="spacer" />
      <RunState />
      {running && isBehind && (
        <button
          className="quiet warn"
          title="The run uses the graph as it was. Start it again with your changes."
          onClick={() => void rerun()}
        >
          <RotateCw /> Rerun
        </button>
      )}
      <button className="file" aria-label="Pick the input" title="Pick the input" onClick={() => setDialog('input')}>
        <Radio />
        <span>{input || 'Pick an input'}</span>
        <ChevronDown />
      </button>
      <button className={running ? 'run' : 'run primary'} disabled={isStopped} onClick={() => void (running ? stopRun() : startRun())}>
        {running ? <Square /> : <Play />}
        {running ? 'Stop' : 'Run'}
      </button>
      {dialog === 'open' && <OpenDialog onClose={() => setDialog(null)} />}
      {dialog === 'input' && <InputDialog onClose={() => setDialog(null)} />}
    </header>
  );
}

function stateOf({ state }: RunStatus, playback: Playback | null): keyof typeof STATES {
  if (state !== 'running') return state;
  if (playback?.isSeeking) return 'seeking';
  return playback?.isPaused ? 'paused' : state;
}

function RunState() {
  const status = useRun((state) => state.status);
  const isStopped = useServer((state) => state.isStopped);
  const playback = useRun((state) => state.playback);
  if (!status || isStopped) return null;
  const { progress, length } = status;
  const state = stateOf(status, playback);
  return (
    <span className="run-state" data-state={state} title={status.input ?? undefined}>
      <b role="status" aria-label="Run state">
        {STATES[state]}
      </b>
      {progress && [playback?.position ?? progress.seconds, ...(length === null ? [] : [length])].map(clock).join(' / ')}
      {state === 'running' && progress?.lag != null && ` · lag ${duration(Math.max(0, progress.lag))}`}
    </span>
  );
}
