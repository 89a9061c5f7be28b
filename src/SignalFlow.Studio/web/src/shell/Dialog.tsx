import { useEffect, useRef, type ReactNode } from 'react';

interface Props {
  title: string;
  onClose: () => void;
  children: ReactNode;
  /** The buttons beside the one that closes it. */
  actions?: ReactNode;
  closeLabel?: string;
  isWide?: boolean;
}

export function Dialog({ title, onClose, children, actions, closeLabel = 'Cancel', isWide }: Props) {
  const ref = useRef<HTMLDialogElement>(null);
  useEffect(() => ref.current?.showModal(), []);
  return (
    <dialog ref={ref} aria-label={title} className={isWide ? 'wide nokey' : 'nokey'} onClose={onClose}>
      <h1>{title}</h1>
      <div className="dialog-body">{children}</div>
      <footer>
        <button onClick={onClose}>{closeLabel}</button>
        {actions}
      </footer>
    </dialog>
  );
}

interface ChoiceProps {
  name: string;
  note?: string | null;
  isCurrent?: boolean;
  onPick: () => void;
}

/** A row of a list to pick from. */
export function Choice({ name, note, isCurrent, onPick }: ChoiceProps) {
  return (
    <button className="choice" aria-current={isCurrent} onClick={onPick}>
      <b>{name}</b>
      {note && <span>{note}</span>}
    </button>
  );
}
