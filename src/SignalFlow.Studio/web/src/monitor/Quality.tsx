import { figure, unitOf } from '../format';
import type { ChannelHealth } from '../wire';

const ADVICE = {
  good: 'Nothing wrong was found.',
  flat: 'It does not change. Check that the electrode is plugged in and not shorted.',
  railed: 'It sticks at the end of the amplifier’s range. Check the electrode’s contact.',
  mains: 'Mains hum is stronger than the EEG. Lower the electrode’s impedance, and move away from cables.',
  missing: 'It has missing values.',
};

const rough = (value: number | null) => figure(value && Number(value.toPrecision(2)));

export function Quality({ channels }: { channels: ChannelHealth[] }) {
  return (
    <ul className="quality" aria-label="Channel quality">
      {channels.map(({ name, health, rms, mains, unit }, index) => (
        <li key={index} data-health={health} title={ADVICE[health]}>
          <b>{name}</b>
          <em>{health}</em>
          <span>
            EEG {rough(rms)} · mains {rough(mains)} {unitOf(unit)}
          </span>
        </li>
      ))}
    </ul>
  );
}
