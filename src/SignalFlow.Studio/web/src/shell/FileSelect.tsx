interface Props {
  label: string;
  files: string[];
  value: string | null;
  /** What choosing none means. */
  empty?: string;
  onChange: (file: string | null) => void;
}

export function FileSelect({ label, files, value, empty = 'none', onChange }: Props) {
  return (
    <label className="row">
      <span>{label}</span>
      <select aria-label={label} value={value ?? ''} onChange={(event) => onChange(event.target.value || null)}>
        <option value="">{empty}</option>
        {[...new Set([...files, ...(value === null ? [] : [value])])].map((file) => (
          <option key={file}>{file}</option>
        ))}
      </select>
    </label>
  );
}
