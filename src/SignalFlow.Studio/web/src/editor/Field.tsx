import { useId, useState } from 'react';
import type { Json, NodeReport, Problem, Setting } from '../wire';
import { Choices } from './Choices';
import { codecFor, type Codec } from './codecs';
import { write } from './text';

interface Props {
  node: NodeReport;
  setting: Setting;
  /** The JSON that this graph's own text gives it. */
  json: string | undefined;
  /** What holds when the text gives nothing. */
  fallback: Json | undefined;
  problems: Problem[];
  onChange: (json: string | undefined) => void;
}

export function Field({ node, setting, json: written, fallback, problems, onChange }: Props) {
  const id = useId();
  const json = written === 'null' ? undefined : written;
  // What is being typed stays as typed ("1.", "8, ") for as long as the text holds what it stands for.
  const [typing, setTyping] = useState<{ text: string; json: string | undefined; codec: Codec } | null>(null);
  const current = typing && typing.json === json ? typing : null;
  const codec = current?.codec ?? codecFor(setting.shape, json);
  const text = current?.text ?? (json === undefined ? '' : (codec.show(json) ?? json));
  const usual = written === 'null' ? setting.default : (fallback ?? null);
  const placeholder = usual === null ? '' : (codec.show(write(usual)) ?? write(usual));
  const isUnfinished = text.trim() !== '' && codec.read(text) === undefined;
  const choices = codec.isLong ? null : setting.shape.kind === 'boolean' ? ['true', 'false'] : setting.shape.choices;

  function type(typed: string) {
    const next = typed.trim() === '' ? undefined : (codec.read(typed) ?? json);
    setTyping({ text: typed, json: next, codec });
    if (next !== json) onChange(next);
  }

  const common = {
    id,
    value: text,
    'aria-invalid': problems.length > 0 || isUnfinished,
    'aria-describedby': `${id}-help`,
    onChange: (event: { target: { value: string } }) => type(event.target.value),
    onBlur: () => !isUnfinished && setTyping(null),
  };
  return (
    <div className="field">
      <label htmlFor={id}>{setting.name}</label>
      {setting.required && <span className="required">required</span>}
      <div className="control">
        {choices ? (
          <select {...common} className={text === '' ? 'unset' : undefined}>
            <option value="">{placeholder === '' ? 'not set' : `${placeholder} (default)`}</option>
            {[...new Set([...choices, text])].filter(Boolean).map((choice) => (
              <option key={choice}>{choice}</option>
            ))}
          </select>
        ) : codec.isLong ? (
          <textarea {...common} placeholder={placeholder} rows={Math.min(8, Math.max(2, text.split('\n').length))} spellCheck={false} />
        ) : (
          <input {...common} placeholder={placeholder} spellCheck={false} autoComplete="off" />
        )}
        {setting.unit && !codec.isLong && <span className="unit">{setting.unit}</span>}
      </div>
      <Choices node={node} setting={setting} json={json ?? write(usual)} onChange={onChange} />
      <div id={`${id}-help`}>
        {isUnfinished && <p className="error">This is not complete, so the graph keeps the value before. {codec.hint}</p>}
        {problems.map((problem) => (
          <p className="error" key={problem.message}>
            {problem.message}
          </p>
        ))}
        {problems.length === 0 && !isUnfinished && (
          <p className="help" title={setting.limits}>
            {setting.description} {codec.hint}
          </p>
        )}
      </div>
    </div>
  );
}
