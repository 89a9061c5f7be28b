import { count, figure } from '../format';
import type { ItemView } from '../wire';
import { ticks } from './axis';

const MAX_BARS = 256;
const MAX_NAMED = 48;
export const MAX_NUMBERED = 16;

/** A bar for each value of a feature vector, or each score of a decision. */
export function Bars({ names, item, chosen }: { names: string[]; item: ItemView; chosen?: string | null }) {
  const values = item.values.slice(0, MAX_BARS);
  const known = values.filter((value) => value !== null);
  const [low, high] = [Math.min(0, ...known), Math.max(0, ...known)];
  const share = (value: number) => `${(100 * value) / (high - low || 1)}%`;
  const every = Math.ceil(values.length / MAX_NAMED);
  return (
    <div className="bars-frame" data-dense={values.length > MAX_NUMBERED || undefined}>
      <div className="value-axis" role="img" aria-label={`Axis from ${figure(low)} to ${figure(high)}`}>
        {ticks(low, high, 5).map((tick) => (
          <div key={tick} style={{ bottom: share(tick - low) }}>
            <span>{figure(tick)}</span>
          </div>
        ))}
      </div>
      <ol className="bars" aria-label={chosen === undefined ? 'Features' : 'Scores'}>
        {values.map((value, index) => (
          <li
            key={index}
            title={`${names[index] ?? ''}: ${figure(value)}`}
            data-faint={(chosen !== undefined && names[index] !== chosen) || undefined}
          >
            <div>
              <i style={{ bottom: share(Math.min(0, value ?? 0) - low), height: share(Math.abs(value ?? 0)) }}>
                {values.length <= MAX_NUMBERED && <b>{figure(value)}</b>}
              </i>
            </div>
            <span>{index % every === 0 && names[index]}</span>
          </li>
        ))}
      </ol>
      {values.length > MAX_NUMBERED && (
        <p className="help">
          {values.length < names.length && `The first ${values.length} of `}
          {count(names.length, 'value')}, from {figure(Math.min(...known))} to {figure(Math.max(...known))}
        </p>
      )}
    </div>
  );
}
