import { useState } from 'react';
import { refusal } from './frames';
import { useSetup } from './state';
import type { Board, Target } from './targets';

export function TargetTable({ board, refresh }: { board: Board; refresh: number | null }) {
  const change = (index: number, part: Partial<Target>) =>
    useSetup.setState({
      board: { ...board, targets: board.targets.map((target, each) => (each === index ? { ...target, ...part } : target)) },
    });
  return (
    <div className="target-table">
      <table>
        <thead>
          <tr>
            <th>Label</th>
            <th>Frequency (Hz)</th>
            <th>Phase (π)</th>
          </tr>
        </thead>
        <tbody>
          {board.targets.map((target, index) => (
            <tr key={index}>
              <td>
                <input
                  aria-label={`Label ${index + 1}`}
                  maxLength={12}
                  value={target.label}
                  onChange={(event) => change(index, { label: event.target.value })}
                />
              </td>
              <td>
                <NumberInput
                  label={`Frequency ${index + 1}`}
                  value={target.frequency}
                  isWrong={refusal(target, board.targets, refresh) !== undefined}
                  onChange={(frequency) => change(index, { frequency })}
                />
              </td>
              <td>
                <NumberInput label={`Phase ${index + 1}`} value={target.phase} onChange={(phase) => change(index, { phase })} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface NumberProps {
  label: string;
  value: number;
  isWrong?: boolean;
  onChange: (value: number) => void;
}

/** Keeps the last number while what is typed is not one. */
export function NumberInput({ label, value, isWrong, onChange }: NumberProps) {
  const [typed, setTyped] = useState<string | null>(null);
  const read = (text: string) => (text.trim() === '' ? NaN : Number(text.replace(',', '.')));
  return (
    <input
      aria-label={label}
      aria-invalid={isWrong === true || (typed !== null && read(typed) !== value)}
      inputMode="decimal"
      value={typed ?? value}
      onChange={({ target }) => {
        setTyped(target.value);
        if (Number.isFinite(read(target.value))) onChange(read(target.value));
      }}
      onBlur={() => setTyped(null)}
    />
  );
}
