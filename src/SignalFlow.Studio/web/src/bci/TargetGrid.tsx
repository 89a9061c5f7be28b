import type { CSSProperties } from 'react';
import type { Board, Target } from './targets';

interface Props {
  board: Board;
  cue?: Target;
  chosen?: Target;
  showsFrequencies?: boolean;
  onPick?: (target: Target) => void;
}

/** The targets at rest. A session makes them flicker through the opacity of their lights. */
export function TargetGrid({ board: { columns, targets }, cue, chosen, showsFrequencies, onPick }: Props) {
  const grid = { '--columns': columns, '--rows': Math.ceil(targets.length / columns) } as CSSProperties;
  return (
    <div className="board-frame">
      <div className="board" style={grid}>
        {targets.map((target, index) => (
          <div
            key={index}
            className="tile"
            data-cue={target === cue || undefined}
            data-chosen={target === chosen || undefined}
            onClick={() => onPick?.(target)}
          >
            <i className="lamp" />
            <b>{target.label}</b>
            {showsFrequencies && <small>{Number.isFinite(target.frequency) && `${target.frequency} Hz`}</small>}
          </div>
        ))}
      </div>
    </div>
  );
}
