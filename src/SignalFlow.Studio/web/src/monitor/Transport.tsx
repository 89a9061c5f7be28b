import { Pause, Play } from 'lucide-react';
import { useRef, useState } from 'react';
import { clock } from '../format';
import { isActive, play, useRun } from '../state/run';

const SETTLE_MS = 150;

/** Pauses a recording and moves through it. */
export function Transport() {
  const playback = useRun((state) => state.playback);
  const length = useRun((state) => state.length);
  const isRunning = useRun((state) => isActive(state.status));
  const [dragged, setDragged] = useState<number | null>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  if (!playback) return null;
  const isPaused = playback.isPaused || !isRunning;
  const position = dragged ?? playback.position;

  // Going back runs the recording again from its start, so the places that a drag only passes are left out.
  function seek(to: number) {
    setDragged(to);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => void play({ position: to }).then(() => setDragged((now) => (now === to ? null : now))), SETTLE_MS);
  }

  return (
    <div className="transport" role="group" aria-label="Playback">
      <button
        className="icon"
        aria-label={isPaused ? 'Play' : 'Pause'}
        onClick={() => void play({ isPaused: !isPaused, position: isRunning ? undefined : 0 })}
      >
        {isPaused ? <Play /> : <Pause />}
      </button>
      <output aria-label="Time played">{clock(position)}</output>
      {length !== null && (
        <>
          <input
            type="range"
            aria-label="Position"
            aria-valuetext={clock(position)}
            max={Math.ceil(length)}
            value={Math.round(position)}
            onChange={(event) => seek(Number(event.target.value))}
          />
          <span>{clock(length)}</span>
        </>
      )}
    </div>
  );
}
