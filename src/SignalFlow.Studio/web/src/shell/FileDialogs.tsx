import { useEffect, useState } from 'react';
import { BLANK, open, pose, refreshListing, save, switchTo, takeFromDisk, useFiles } from '../state/files';
import { useGraph } from '../state/graph';
import { Choice, Dialog } from './Dialog';

export function OpenDialog({ onClose }: { onClose: () => void }) {
  const { folder, listing, examples } = useFiles();
  const current = useGraph((state) => state.document.path);
  useEffect(() => void refreshListing(), []);
  const closeAnd = (act: () => unknown) => () => {
    onClose();
    act();
  };
  return (
    <Dialog title="Open a graph" onClose={onClose} isWide>
      <div className="columns">
        <section>
          <h2 title={folder}>In this folder</h2>
          {listing.graphs.map((path) => (
            <Choice key={path} name={path} isCurrent={path === current} onPick={closeAnd(() => open(path))} />
          ))}
          {listing.graphs.length === 0 && <p className="help">There is no graph in {folder} yet.</p>}
          {!listing.isComplete && <p className="help">The folder holds too much to list it all. Start the studio in a smaller one.</p>}
        </section>
        <section>
          <h2>Start a new one</h2>
          <Choice name="blank" note="Only a source." onPick={closeAnd(() => switchTo(BLANK))} />
          {examples.map(({ name, description, document }, index) => (
            <Choice key={index} name={name} note={description} onPick={closeAnd(() => switchTo(document))} />
          ))}
        </section>
      </div>
    </Dialog>
  );
}

const close = () => pose(null);

function Answer({ label, style, act }: { label: string; style?: string; act: () => unknown }) {
  function answer() {
    close();
    act();
  }
  return (
    <button className={style} onClick={answer}>
      {label}
    </button>
  );
}

export function FileQuestion() {
  const question = useFiles((state) => state.question);
  const ownPath = useGraph((state) => state.document.path);
  if (question === null) return null;
  if (question.about === 'name') return <NameDialog />;
  if (question.about === 'discard') {
    return (
      <Dialog title="Discard your changes?" onClose={close} actions={<Answer label="Discard" style="danger" act={question.proceed} />}>
        <p>This graph has changes that are not saved.</p>
      </Dialog>
    );
  }
  const isOwn = question.path === ownPath;
  const actions = (
    <>
      {isOwn && <Answer label="Load from disk" act={() => takeFromDisk(question.path)} />}
      <Answer label="Overwrite" style="danger" act={() => save(question.path, true)} />
    </>
  );
  return (
    <Dialog title="Nothing was saved" onClose={close} actions={actions}>
      <p>{question.message}</p>
      {isOwn && <p className="help">If you load it from disk, Undo brings your version back.</p>}
    </Dialog>
  );
}

function NameDialog() {
  const folder = useFiles((state) => state.folder);
  const [name, setName] = useState(useGraph.getState().document.path ?? 'graph.json');
  const action = (
    <button className="primary" form="save-as">
      Save
    </button>
  );
  return (
    <Dialog title="Save as" onClose={close} actions={action}>
      <form
        id="save-as"
        onSubmit={(event) => {
          event.preventDefault();
          void save(/\.jsonc?$/i.test(name.trim()) ? name.trim() : `${name.trim()}.json`);
        }}
      >
        <input aria-label="File name" required spellCheck={false} value={name} onChange={(event) => setName(event.target.value)} />
        <p className="help">In {folder}</p>
      </form>
    </Dialog>
  );
}
