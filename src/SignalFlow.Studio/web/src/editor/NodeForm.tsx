import { Trash2 } from 'lucide-react';
import { useMemo, useState } from 'react';
import { typeOf, useGraph } from '../state/graph';
import type { NodeReport, NodeType, Setting } from '../wire';
import { connect, isTaken, remove, rename, setInputs, setSetting } from './actions';
import { Field } from './Field';
import { keysAt, parse, same, valueAt } from './text';

const ANY_JSON = {
  description: '',
  unit: '',
  limits: '',
  required: false,
  default: null,
  picks: null,
  shape: { kind: 'json', choices: null, element: null },
};

export function NodeForm({ node }: { node: NodeReport }) {
  const text = useGraph((state) => state.text);
  const type = useGraph((state) => typeOf(state.types, node));
  const problems = useGraph((state) => state.problems).filter((problem) => problem.node === node.id);
  const warning = useGraph((state) => state.warnings.find((each) => each.node === node.id));
  const root = useMemo(() => parse(text), [text]);
  const declared = type?.settings ?? [];
  // Keys that the type does not have get a field too, so that they can be mended or emptied.
  const known = ['in', 'description', ...(type ? ['type'] : []), ...declared.map((setting) => setting.name)];
  const unknown = keysAt(text, ['nodes', node.id]).filter((key) => !known.some((name) => same(name, key)));
  const settings: Setting[] = [...declared, ...[...new Set(unknown)].map((name) => ({ ...ANY_JSON, name }))];
  const inherited = node.inherited?.type === node.type ? node.inherited : null;

  return (
    <fieldset className="node-form" disabled={!root} aria-label={`Settings of ${node.id}`}>
      <header>
        <Name node={node} />
        <button className="icon" title="Remove this node" aria-label="Remove this node" onClick={() => remove([node.id])}>
          <Trash2 />
        </button>
      </header>
      <p className="about">
        <code data-kind={node.kind}>{node.type ?? 'unknown'}</code> {type?.description}
      </p>
      {node.inherited && <p className="help">From the extended graph. What you set here overrides it.</p>}
      {node.shape && <p className="shape">Gives {node.shape}</p>}
      {warning && <p className="callout warn">{warning.message}</p>}
      {problems
        .filter((problem) => !settings.some((setting) => same(setting.name, problem.setting ?? '')))
        .map((problem) => (
          <p className="callout error" key={problem.message}>
            {problem.setting && <b>{problem.setting}: </b>}
            {problem.message}
          </p>
        ))}
      {type?.in.length !== 0 && <Inputs node={node} type={type} />}
      {settings.map((setting) => (
        <Field
          key={setting.name}
          node={node}
          setting={setting}
          json={root && valueAt(text, ['nodes', node.id, setting.name], root)}
          fallback={inherited?.[setting.name] ?? setting.default}
          problems={problems.filter((problem) => same(problem.setting ?? '', setting.name))}
          onChange={(json) => setSetting(node.id, setting.name, json)}
        />
      ))}
    </fieldset>
  );
}

function Name({ node }: { node: NodeReport }) {
  const [typed, setTyped] = useState(node.id);
  const name = typed.trim();
  const isFree = name !== '' && (same(name, node.id) || !isTaken(name));
  return (
    <input
      className="name"
      aria-label="Node id"
      aria-invalid={!isFree}
      title={node.inherited ? 'Rename it in the extended graph' : isFree ? 'Rename' : 'Choose an id that no other node has'}
      readOnly={node.inherited !== null}
      spellCheck={false}
      value={typed}
      onChange={(event) => setTyped(event.target.value)}
      onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.blur()}
      onBlur={() => (isFree && name !== node.id ? rename(node.id, name) : setTyped(node.id))}
    />
  );
}

// Wiring without a pointer.
function Inputs({ node, type }: { node: NodeReport; type: NodeType | undefined }) {
  const others = useGraph((state) => state.nodes).filter((other) => other.id !== node.id);
  const ids = [...new Set([...others.map((other) => other.id), ...node.inputs])];
  const without = (id: string) => node.inputs.filter((input) => input !== id);
  return (
    <div className="field">
      <label htmlFor="node-inputs">in</label>
      {type?.joins ? (
        <div className="checks" role="group" aria-label="in">
          {ids.map((id) => (
            <label key={id}>
              <input
                type="checkbox"
                checked={node.inputs.includes(id)}
                onChange={(event) => (event.target.checked ? connect(id, node.id) : setInputs(node, without(id)))}
              />
              {id}
            </label>
          ))}
        </div>
      ) : (
        <div className="control">
          <select id="node-inputs" value={node.inputs[0] ?? ''} onChange={(event) => setInputs(node, [event.target.value].filter(Boolean))}>
            <option value="">nothing</option>
            {ids.map((id) => (
              <option key={id}>{id}</option>
            ))}
          </select>
        </div>
      )}
    </div>
  );
}
