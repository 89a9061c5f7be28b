import { useMemo, useState } from 'react';
import { figure } from '../format';
import { Plot, type PlotData, type PlotStyle } from './Plot';

// Told apart on both a light and a dark ground.
const COLOURS = ['#3b7de0', '#e08a1e', '#1fa37a', '#d64b7a', '#8f6be0', '#2bb3d1', '#9a9a2a', '#8a8f9e'];

export const MAX_LINES = COLOURS.length;

interface Props {
  label: string;
  names: string[];
  data: PlotData;
  axis: Pick<PlotStyle, 'xLabel' | 'xSteps'>;
  /** What to say of the point at an index. */
  describe: (index: number) => string;
  /** The index whose values the legend gives while the pointer is elsewhere. */
  usual?: number;
  note?: string;
}

const colourOf = (index: number) => COLOURS[index % COLOURS.length];

/** Named curves over one axis, with their values under the pointer. */
export function Lines({ label, names, data, axis, describe, usual, note }: Props) {
  const [pointed, setPointed] = useState<number | null>(null);
  const { length } = names;
  const style = useMemo(() => {
    const lines = Array.from({ length }, (_, index) => ({ colour: colourOf(index), width: 1.5, hasPoints: true }));
    return { ...axis, yLabel: figure, lines };
  }, [axis, length]);
  const at = pointed ?? usual;
  return (
    <div className="spectrum">
      <Plot label={label} style={style} data={data} onPoint={setPointed} />
      <footer>
        {at !== undefined && <b>{describe(at)}</b>}
        <ul className="key" aria-label={`Key of ${label}`}>
          {names.map((name, index) => (
            <li key={index}>
              <i style={{ background: colourOf(index) }} />
              {name}
              {at !== undefined && `: ${figure(data[index + 1]?.[at])}`}
            </li>
          ))}
        </ul>
        {note}
      </footer>
    </div>
  );
}
