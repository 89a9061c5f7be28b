import { useMemo } from 'react';
import { edit, useGraph } from '../state/graph';
import { tokens } from './text';

const MAX_COLOURED = 100_000;

/** A plain text area, with its own text hidden, over a coloured copy. */
export function JsonEditor() {
  const text = useGraph((state) => state.text);
  const problems = useGraph((state) => state.problems);
  const lines = useMemo(() => colour(text), [text]);
  return (
    <div className="json">
      <div className="json-page">
        <div aria-hidden>
          {lines.map((parts, index) => (
            <div key={index} className={problems.some((problem) => problem.line === index + 1) ? 'line wrong' : 'line'}>
              {parts.map((part, place) => (
                <span key={place} className={part.kind}>
                  {part.text}
                </span>
              ))}
            </div>
          ))}
        </div>
        <textarea aria-label="Graph JSON" spellCheck={false} value={text} onChange={(event) => edit(() => event.target.value, 'json')} />
      </div>
    </div>
  );
}

function colour(text: string): { kind: string; text: string }[][] {
  const all = text.length > MAX_COLOURED ? [{ kind: 'key', text }] : tokens(text);
  const lines: { kind: string; text: string }[][] = [[]];
  all.forEach((token, index) => {
    const kind = token.kind === 'string' && all[index + 1]?.text === ':' ? 'key' : token.kind;
    token.text.split('\n').forEach((part, row) => {
      if (row > 0) lines.push([]);
      lines.at(-1)?.push({ kind, text: part });
    });
  });
  return lines;
}
