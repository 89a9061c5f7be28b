import { figure, unitOf } from '../format';
import type { ChannelHealth } from '../wire';

const rough = (value: number | null) => figure(value && Number(value.toPrecision(2)));

export function Quality({ channels }: { channels: ChannelHealth[] }) {
  const poor = channels.filter((channel) => channel.health !== 'good');
  const advice = [...new Set(poor.map((channel) => channel.advice))];
  const namesWith = (text: string) => poor.flatMap((channel) => (channel.advice === text ? channel.name : [])).join(', ');
  return (
    <div className="scroll">
      <ul className="advice" aria-label="Advice">
        {advice.filter(Boolean).map((text) => (
          <li key={text}>
            <b>{namesWith(text)}:</b> {text}
          </li>
        ))}
      </ul>
      <ul className="quality" aria-label="Channel quality">
        {channels.map(({ name, health, rms, mains, unit, advice: own }, index) => (
          <li key={index} data-health={health} title={own}>
            <b>{name}</b>
            <em>{health}</em>
            <span>
              EEG {rough(rms)} · mains {rough(mains)} {unitOf(unit)}
            </span>
          </li>
        ))}
      </ul>
    </div>
  );
}
